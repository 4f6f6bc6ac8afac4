//! Where a pipeline's registers go.

/// The last level of each of `stages`: the least depth, then the least delay in the slowest stage,
/// then the fewest flip-flops. `delays` has that of each level, and `widths` the flip-flops that a
/// cut takes after 0, 1, ... levels.
pub fn balanced(delays: &[usize], widths: &[usize], stages: usize) -> Vec<usize> {
    let depth = delays.len();
    let lengths = usize::from(depth >= stages)..=depth.div_ceil(stages);
    let within = |limit: usize| {
        // For each number of levels, the cheapest cuts so far that end there.
        let mut best: Vec<Option<(usize, Vec<usize>)>> = vec![None; depth + 1];
        best[0] = Some((0, Vec::new()));
        for _ in 0..stages {
            let extended = |cut: usize| {
                let starts = lengths.clone().map_while(|length| cut.checked_sub(length));
                let starts = starts.scan((0, cut), |(delay, end), start| {
                    *delay += delays[start..std::mem::replace(end, start)].iter().sum::<usize>();
                    (*delay <= limit).then_some(start)
                });
                let (cost, cuts) = starts.filter_map(|start| best[start].as_ref()).min()?;
                Some((cost + widths[cut], [&cuts[..], &[cut]].concat()))
            };
            best = (0..=depth).map(extended).collect();
        }
        best.swap_remove(depth).map(|(_, cuts)| cuts)
    };
    let limits = Vec::from_iter(0..=delays.iter().sum());
    within(limits.partition_point(|&limit| within(limit).is_none()))
        .expect("the stages hold every level")
}

#[cfg(test)]
mod tests {
    use super::balanced;

    #[test]
    fn depth_comes_before_delay_and_delay_before_flip_flops() {
        assert_eq!(balanced(&[1, 1, 9, 1], &[9, 1, 9, 1, 9], 2), [2, 4]);
        assert_eq!(balanced(&[1, 1, 1, 5, 5], &[9; 6], 3), [2, 4, 5]);
        assert_eq!(balanced(&[1, 1, 1], &[9, 2, 7, 9], 2), [1, 3]);
        assert_eq!(balanced(&[1], &[4, 7], 3), [0, 0, 1]);
        assert_eq!(balanced(&[], &[4], 2), [0, 0]);
    }
}
