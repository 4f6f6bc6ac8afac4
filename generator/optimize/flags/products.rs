//! Strict flags for any set of columns, as products of functions of the syndrome's halves.

use itertools::Itertools;

use super::{ALL_GROUPS_WIDTH, Flags};
use crate::bits::Bits;
use crate::math::basis::Basis;
use crate::optimize::luts::{Literal, Lut, Luts};

pub fn by_products(mut luts: Luts, columns: &[u128]) -> Flags {
    let bits = (0..luts.syndrome_width).collect_vec();
    let corrected = is_one_of(&mut luts, &bits, columns);
    with_uncorrectable(luts, corrected)
}

/// For a set with little structure: a product for each value of the bits outside one LUT's worth.
/// The tests for those values are often there already.
pub fn by_rows(luts: &Luts, columns: &[u128]) -> Option<Flags> {
    let bits = 0..luts.syndrome_width;
    let with_low = |low: Vec<usize>| {
        let (mut luts, high) = (luts.clone(), bits.clone().filter(|bit| !low.contains(bit)));
        let (mask, high) = (high.clone().map(|bit| 1 << bit).sum::<u128>(), high.collect_vec());
        let rows = columns.iter().copied().into_group_map_by(|column| column & mask);
        let product = |(part, values): (u128, Vec<u128>)| {
            let table = is_one_of(&mut luts, &low, &values);
            let table = (!table.inputs.is_empty()).then(|| luts.add(table));
            table.into_iter().chain([luts.matches(&high, part)]).collect()
        };
        let products = rows.into_iter().sorted().map(product).collect();
        let corrected = xor_of(&mut luts, products);
        with_uncorrectable(luts, corrected)
    };
    let suits = luts.fan_in > 2 && (luts.fan_in + 1..=ALL_GROUPS_WIDTH).contains(&bits.len());
    suits.then(|| bits.clone().combinations(luts.fan_in).map(with_low).min_by_key(Flags::cost))?
}

fn with_uncorrectable(mut luts: Luts, corrected: Lut) -> Flags {
    let bits = (0..luts.syndrome_width).collect_vec();
    let is_nonzero = luts.matches(&bits, 0).inverted();
    let mut inputs = corrected.inputs.iter().copied().map(Literal::of).collect_vec();
    let uncorrectable = if inputs.len() < luts.fan_in {
        let top = inputs.len();
        inputs.push(is_nonzero);
        Luts::over(&inputs, |point| point >> top == 1 && !corrected.value(point ^ 1 << top))
    } else {
        Luts::over(&[luts.add(corrected.clone()), is_nonzero], |point| point == 0b10)
    };
    Flags { luts, roots: [corrected, uncorrectable] }
}

/// True when the syndrome bits `bits` are those of one of `values`: as an XOR of products, each of
/// a function of one half of the bits and a function of the other.
fn is_one_of(luts: &mut Luts, bits: &[usize], values: &[u128]) -> Lut {
    let fan_in = luts.fan_in;
    if bits.len() <= fan_in {
        let points = values
            .iter()
            .map(|value| {
                bits.iter().rev().fold(0, |high, bit| high << 1 | (value >> bit & 1) as usize)
            })
            .collect_vec();
        return Lut::new(bits, |point| points.contains(&point));
    }
    let half = bits.len().div_ceil(2).next_multiple_of(fan_in).min(bits.len() - 1);
    let splits = if bits.len() <= ALL_GROUPS_WIDTH {
        bits.iter().copied().combinations(half.min(fan_in)).collect()
    } else {
        vec![bits[..half].to_vec()]
    };
    let factored = splits.into_iter().map(|low| {
        let high = bits.iter().copied().filter(|bit| !low.contains(bit)).collect_vec();
        (factors(values, &low, &high), low, high)
    });
    let (factors, low, high) =
        factored.min_by_key(|split| split.0.len()).expect("there is a split");
    let mut factor = |bits: &[usize], values: &[u128]| match values {
        [only] => luts.matches(bits, *only),
        _ => {
            let lut = is_one_of(luts, bits, values);
            luts.add(lut)
        }
    };
    let products = factors
        .iter()
        .map(|(lows, highs)| vec![factor(&low, lows), factor(&high, highs)])
        .collect_vec();
    xor_of(luts, products)
}

/// The last LUT of the XOR of `products`, each the AND of its literals.
fn xor_of(luts: &mut Luts, mut products: Vec<Vec<Literal>>) -> Lut {
    let fan_in = luts.fan_in;
    loop {
        // Products are packed into LUTs in turn, and those LUTs join the queue.
        let inputs_so_far = products.iter().scan(0, |used, product| {
            *used += product.len();
            Some(*used)
        });
        let count = inputs_so_far.take_while(|&used| used <= fan_in).count();
        let packed = products.drain(..count).collect_vec();
        let is_odd = |mut point: usize| {
            let mut odd = false;
            for product in &packed {
                odd ^= point.trailing_ones() as usize >= product.len();
                point >>= product.len();
            }
            odd
        };
        let lut = Luts::over(&packed.concat(), is_odd);
        if products.is_empty() {
            return lut;
        }
        products.push(vec![luts.add(lut)]);
    }
}

/// The fewest pairs of a set of `low` parts and a set of `high` parts whose products XOR to
/// `values`.
fn factors(values: &[u128], low: &[usize], high: &[usize]) -> Vec<(Vec<u128>, Vec<u128>)> {
    let [low, high] = [low, high].map(|bits| bits.iter().map(|bit| 1_u128 << bit).sum::<u128>());
    let highs = values.iter().map(|value| value & high).sorted().dedup().collect_vec();
    let rows = values
        .iter()
        .map(|value| (value & low, value & high))
        .into_group_map()
        .into_iter()
        .sorted()
        .collect_vec();
    let mut factors = vec![(Vec::new(), Vec::new()); rows.len()];
    let mut basis = Basis::default();
    for (index, (part, partners)) in rows.iter().enumerate() {
        let row = Bits::from_indices(
            highs.len(),
            partners.iter().filter_map(|partner| highs.binary_search(partner).ok()),
        );
        match basis.insert(row, Bits::unit(rows.len(), index)) {
            None => factors[index] = (vec![*part], partners.iter().copied().unique().collect()),
            Some(sum) => sum
                .indices()
                .filter(|&other| other != index)
                .for_each(|other| factors[other].0.push(*part)),
        }
    }
    factors.retain(|(lows, _)| !lows.is_empty());
    factors
}
