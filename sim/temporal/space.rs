//! Affine spaces of register contents.

use crate::bits::Bits;
use crate::math::basis::Basis;

/// An XOR of variables and a constant, which is bit 0. Forms that go together have one width.
pub type Form = Bits;

/// The contents that some forms give, one for each register, as their variables take all values.
#[derive(PartialEq, Eq, Hash)]
pub struct Space {
    /// Variable i, which is bit i + 1, is the value of the register `free[i]`.
    pub forms: Vec<Form>,
    pub free: Vec<usize>,
}

impl Space {
    pub fn of(forms: &[Form]) -> Self {
        let (mut basis, mut free) = (Basis::default(), Vec::new());
        let room = forms.len() + 2;
        let in_own_variables = |(register, form): (usize, &Form)| {
            let (mut linear, own) = (form.clone(), free.len() + 1);
            linear.set(0, false);
            let mut tag = Bits::unit(room, own);
            tag.set(0, form.get(0));
            match basis.insert(linear, tag) {
                Some(mut related) => {
                    related.flip(own);
                    related
                }
                None => {
                    free.push(register);
                    Bits::unit(room, own)
                }
            }
        };
        let forms: Vec<Form> = forms.iter().enumerate().map(in_own_variables).collect();
        Self { forms: forms.iter().map(|form| form.resized(free.len() + 1)).collect(), free }
    }

    /// Whether all that `forms` give is in it.
    pub fn contains(&self, forms: &[Form]) -> bool {
        self.forms.iter().zip(forms).all(|(relation, form)| {
            let mut rest = form.clone();
            for term in relation.indices() {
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
        // The other's constant becomes a variable that leads from this space to that one.
        let both = |(own, other): (&Form, &Form)| {
            let mut other = other.clone();
            other.set(0, other.get(0) != own.get(0));
            own.joined(&other)
        };
        Self::of(&self.forms.iter().zip(forms).map(both).collect::<Vec<_>>())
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
            assert_eq!(points(&space.forms), points(&a));
            assert_eq!(space.contains(&b), points(&b).is_subset(&points(&a)));
            let mut hull = &points(&a) | &points(&b);
            for _ in 0..3 {
                hull =
                    itertools::iproduct!(&hull, &hull, &hull).map(|(x, y, z)| x ^ y ^ z).collect();
            }
            assert_eq!(points(&space.joined(&b).forms), hull);
            if level_of(&a[0]).is_none() {
                let odd = points(&a).into_iter().filter(|point| point & 1 == 1).collect();
                assert_eq!(points(&given(&a, 0, true)), odd);
            }
        }
    }
}
