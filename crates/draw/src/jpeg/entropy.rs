//! The Huffman codes of a scan, after ITU-T T.81, annex F. Nearly all of the time goes here.

/// Codes up to this long take one look-up.
const QUICK_BITS: u32 = 11;

/// A code and its meaning.
#[derive(Clone, Copy, Default)]
struct Code {
    /// 0 where no code is this short.
    length: u8,
    symbol: u8,
    /// The length with that of the number which follows.
    whole_length: u8,
    /// How many frequencies it moves on: 64 at the end of a block.
    step: u8,
}

impl Code {
    fn new(length: u8, symbol: u8) -> Self {
        let step = if symbol & 15 == 0 && symbol != 0xF0 { 64 } else { (symbol >> 4) + 1 };
        Self { length, symbol, whole_length: length + (symbol & 15), step }
    }
}

struct LongCode {
    /// The first 16 bits that lie beyond it.
    end: u32,
    code: Code,
}

pub(super) struct Huffman {
    quick: [Code; 1 << QUICK_BITS],
    slow: Vec<LongCode>,
}

impl Huffman {
    /// From the number of codes of each length, and their symbols in order.
    pub fn new(counts: &[u8], symbols: &[u8]) -> Option<Self> {
        let mut table = Self { quick: [Code::default(); _], slow: Vec::new() };
        let mut start = 0_u32;
        let lengths =
            (1..=16).zip(counts).flat_map(|(length, &count)| std::iter::repeat_n(length, count.into()));
        for code in lengths.zip(symbols).map(|(length, &symbol)| Code::new(length, symbol)) {
            let end = start + (1 << (16 - code.length));
            if u32::from(code.length) <= QUICK_BITS {
                let [start, end] = [start, end].map(|bits| (bits >> (16 - QUICK_BITS)) as usize);
                table.quick.get_mut(start..end)?.fill(code);
            } else {
                table.slow.push(LongCode { end, code });
            }
            start = end;
        }
        Some(table)
    }

    #[inline(always)]
    fn find(&self, bits: u64) -> Code {
        let code = self.quick[(bits >> (64 - QUICK_BITS)) as usize];
        if code.length > 0 { code } else { self.find_long((bits >> 48) as u32) }
    }

    /// What is no code ends its block.
    #[cold]
    fn find_long(&self, bits: u32) -> Code {
        let at = self.slow.partition_point(|long| long.end <= bits);
        self.slow.get(at).map_or(Code::new(16, 0), |long| long.code)
    }
}

/// The bits of a scan. At a marker they turn into zeros.
#[derive(Clone, Copy)]
pub(super) struct Bits<'a> {
    rest: &'a [u8],
    /// The next bits, from the top.
    ready: u64,
    count: u32,
    /// The zeros that were made up.
    made_up: u32,
}

impl<'a> Bits<'a> {
    pub fn new(data: &'a [u8]) -> Self {
        Self { rest: data, ready: 0, count: 0, made_up: 0 }
    }

    pub fn has_ended(&self) -> bool {
        self.made_up > self.count
    }

    /// Goes on after the next restart marker, if another marker does not come first.
    pub fn restart(&mut self) -> Option<()> {
        let at = self.rest.windows(2).position(|pair| pair[0] == 0xFF && !matches!(pair[1], 0 | 0xFF))?;
        matches!(self.rest[at + 1], 0xD0..=0xD7).then(|| *self = Self::new(&self.rest[at + 2..]))
    }

    /// Makes at least 32 bits ready, which is a code and its number.
    #[inline(always)]
    fn fill(&mut self) {
        const ONES: u64 = u64::MAX / 255;
        let has_ff = |word: u64| (!word).wrapping_sub(ONES) & word & ONES << 7 != 0;
        match self.rest.first_chunk().map(|&bytes| u64::from_be_bytes(bytes)) {
            Some(word) if !has_ff(word) => {
                // The bits beyond `count` are the right ones, so adding them again does no harm.
                self.ready |= word >> self.count;
                self.rest = &self.rest[(63 - self.count as usize) / 8..];
                self.count |= 56;
            }
            _ => *self = self.filled_slowly(),
        }
    }

    #[cold]
    fn filled_slowly(mut self) -> Self {
        while self.count < 56 {
            let (byte, length) = match *self.rest {
                [0xFF, 0, ..] => (0xFF, 2),
                [] | [0xFF, ..] => (0, 0),
                [byte, ..] => (byte, 1),
            };
            self.rest = &self.rest[length..];
            self.made_up = self.made_up.saturating_add(if length == 0 { 8 } else { 0 });
            self.ready |= u64::from(byte) << (56 - self.count);
            self.count += 8;
        }
        self
    }

    #[inline(always)]
    fn skip(&mut self, length: u8) {
        self.ready <<= length;
        self.count -= u32::from(length);
    }

    pub fn bit(&mut self) -> i32 {
        self.fill();
        let bit = (self.ready >> 63) as i32;
        self.skip(1);
        bit
    }

    /// The next code, and the signed number after it.
    #[inline(always)]
    fn next(&mut self, table: &Huffman) -> (Code, i32) {
        self.fill();
        let code = table.find(self.ready);
        let size = code.symbol & 15;
        let number = (self.ready << code.length >> 48) as i32 >> (16 - size);
        self.skip(code.whole_length);
        (code, if number < 1 << size >> 1 { number + 1 - (1 << size) } else { number })
    }

    /// How a block's average differs from that of the one before.
    #[inline(always)]
    pub fn difference(&mut self, table: &Huffman) -> i32 {
        self.next(table).1
    }

    /// Gives `keep` each frequency of a block that lies before `end` in zigzag order, and passes the others.
    #[inline(always)]
    pub fn details(&mut self, table: &Huffman, end: usize, mut keep: impl FnMut(usize, i32)) {
        let mut next = 1;
        while next < end {
            let (code, number) = self.next(table);
            next += usize::from(code.step);
            if next <= end {
                keep(next - 1, number);
            }
        }
        while next < 64 {
            self.fill();
            // Three codes for each filling, as that costs more than they do.
            for _ in 0..3 {
                let code = table.find(self.ready);
                self.skip(code.whole_length);
                next += usize::from(code.step);
                if next >= 64 || self.count < 32 {
                    break;
                }
            }
        }
    }
}
