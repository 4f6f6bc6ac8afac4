//! Affine spaces of register contents.

use itertools::Itertools;

use crate::bits::Bits;

/// An XOR of variables and a constant, which is bit 0. Forms that go together have one width.
pub type Form = Bits;

/// The contents that some forms give, one for each register, as their variables take all values.
/// Each variable is one of the registers, so that most relations have a single term.
#[derive(Default)]
pub struct Space {
    /// The register that each variable is.
    free: Vec<usize>,
    /// Those of each register in turn: 0 for the constant, and i + 1 for variable i.
    terms: Vec<u32>,
    ends: Vec<u32>,
}

impl Space {
    pub fn of(forms: &[Form]) -> Self {
        let mut space = Self::default();
        // By its highest term: a form, and the same in the new variables.
        let mut known: Vec<Option<(Form, Form)>> = vec![None; forms.first().map_or(0, Form::width)];
        for (register, form) in forms.iter().enumerate() {
            let (mut rest, mut sum) = (form.clone(), Bits::zeros(forms.len() + 1));
            while let Some(Some((old, new))) = known.get(rest.significant_width().wrapping_sub(1)) {
                rest ^= old;
                sum ^= new;
            }
            if let Some(level) = level_of(&rest) {
                sum.set(0, level);
                space.terms.extend(sum.indices().map(|term| term as u32));
            } else {
                space.free.push(register);
                space.terms.push(space.free.len() as u32);
                sum.flip(space.free.len());
                let highest = rest.significant_width() - 1;
                known[highest] = Some((rest, sum));
            }
            space.ends.push(space.terms.len() as u32);
        }
        space
    }

    pub fn dimension(&self) -> usize {
        self.free.len()
    }

    /// Roughly, its bytes.
    pub fn size(&self) -> usize {
        8 * (self.terms.len() + self.ends.len() + self.free.len())
    }

    /// The terms whose XOR is `register`.
    pub fn terms(&self, register: usize) -> impl Iterator<Item = usize> {
        let start = register.checked_sub(1).map_or(0, |earlier| self.ends[earlier]);
        self.terms[start as usize..self.ends[register] as usize].iter().map(|&term| term as usize)
    }

    pub fn forms(&self) -> Vec<Form> {
        let form = |register| Bits::from_indices(self.dimension() + 1, self.terms(register));
        (0..self.ends.len()).map(form).collect()
    }

    /// Whether all that `forms` give is in it.
    pub fn contains(&self, forms: &[Form]) -> bool {
        forms.iter().enumerate().all(|(register, form)| {
            let mut rest = form.clone();
            for term in self.terms(register) {
                match term.checked_sub(1) {
                    Some(variable) => rest ^= &forms[self.free[variable]],
                    None => rest.flip(0),
                }
            }
            rest.is_zero()
        })
    }

    /// The smallest space with both this one and what `forms` give.
    pub fn joined(&self, forms: &[Form]) -> Self {
        let first = self.dimension() + 1;
        let both = |(register, other): (usize, &Form)| {
            let terms = self.terms(register).chain(other.indices().map(|term| first + term));
            let mut both = Bits::from_indices(first + other.width(), terms);
            // The other's constant becomes a variable that leads from this space to that one.
            both.set(first, both.get(first) != both.get(0));
            both
        };
        Self::of(&forms.iter().enumerate().map(both).collect_vec())
    }
}

/// The level of a form that has no variable.
pub fn level_of(form: &Form) -> Option<bool> {
    (form.significant_width() <= 1).then(|| form.get(0))
}

/// `forms` under the condition that `forms[index]`, which has a variable, is at `level`.
pub fn given(forms: &[Form], index: usize, level: bool) -> Vec<Form> {
    let mut zero = forms[index].clone();
    zero.set(0, zero.get(0) != level);
    let variable = zero.significant_width() - 1;
    forms.iter().map(|form| if form.get(variable) { form ^ &zero } else { form.clone() }).collect()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::random::Random;

    fn points(forms: &[Form]) -> BTreeSet<u128> {
        let width = forms[0].width();
        let point = |values: u128| {
            let values = Bits::from_u128(width, values << 1 | 1);
            forms.iter().map(|form| form.parity_under(&values)).collect::<Bits>().low_u128()
        };
        (0..1 << (width - 1)).map(point).collect()
    }

    #[test]
    fn spaces_agree_with_their_points() {
        let mut random = Random::new(0);
        for _ in 0..300 {
            let [a, b] = [(); 2].map(|()| {
                let width = 1 + random.below(4);
                (0..5).map(|_| random.bits(width)).collect::<Vec<_>>()
            });
            let space = Space::of(&a);
            assert_eq!(points(&space.forms()), points(&a));
            assert_eq!(space.contains(&b), points(&b).is_subset(&points(&a)));
            let mut hull = &points(&a) | &points(&b);
            for _ in 0..3 {
                hull =
                    itertools::iproduct!(&hull, &hull, &hull).map(|(x, y, z)| x ^ y ^ z).collect();
            }
            assert_eq!(points(&space.joined(&b).forms()), hull);
            if level_of(&a[0]).is_none() {
                let odd = points(&a).into_iter().filter(|point| point & 1 == 1).collect();
                assert_eq!(points(&given(&a, 0, true)), odd);
            }
        }
    }
}
