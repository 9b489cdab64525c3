//! Plans for memory that is written in runs, with a command to move between them.

/// Consecutive positions to write. On a ring they may pass the end and go on from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    /// The first position.
    pub start: usize,
    /// How many.
    pub count: usize,
}

/// Memory with an address counter that advances by itself.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    /// How many positions there are.
    pub length: usize,
    /// Whether the counter goes from the last position to the first.
    pub is_ring: bool,
    /// Rewriting up to this many unchanged positions costs no more than moving the counter.
    pub longest_gap: usize,
}

impl Line {
    /// The cheapest runs that cover the positions that have `changed`, given where the counter stands.
    ///
    /// Each gap is either rewritten or jumped, whatever becomes of the others, so choosing gap by
    /// gap is the best plan. What remains is where to begin: at the counter, or after the widest gap.
    pub fn runs(
        self,
        changed: impl Fn(usize) -> bool + Copy,
        counter: Option<usize>,
    ) -> impl Iterator<Item = Run> {
        let Self { length, is_ring, longest_gap } = self;
        let is_changed =
            move |position: usize| changed(if position < length { position } else { position - length });
        let gap_before = |position: usize| {
            (1..length).take_while(|back| !is_changed((position + length - back) % length)).count()
        };
        let counter = counter.filter(|&position| position < length);
        let origin = counter.unwrap_or_else(|| {
            (0..length)
                .filter(|&position| is_ring && is_changed(position))
                .max_by_key(|&position| gap_before(position))
                .unwrap_or(0)
        });
        let end = origin + length;
        let mut next = origin;
        std::iter::from_fn(move || {
            let first = (next..end).find(|&position| is_changed(position))?;
            let reaches = |from: usize, to: usize| is_ring || (from < length) == (to < length);
            let from_counter = next == origin
                && counter.is_some()
                && first - origin <= longest_gap
                && reaches(origin, first);
            let start = if from_counter { origin } else { first };
            next = first + 1;
            while let Some(position) =
                (next..end.min(next + longest_gap + 1)).find(|&at| is_changed(at) && reaches(first, at))
            {
                next = position + 1;
            }
            Some(Run { start: start % length, count: next - start })
        })
    }
}
