//! The table that `-l` prints.

use crate::identify::Content;
use crate::output::print;
use crate::report::{Outcome, saving};

/// The two sizes of a file, in bytes.
#[derive(Clone, Copy)]
pub struct Sizes {
    pub compressed: u64,
    /// `None` if the file neither states it nor can be decoded.
    pub plain: Option<u64>,
}

/// Prints a row at a time, and keeps the totals.
pub struct Listing {
    /// Without the heading and the totals.
    bare: bool,
    rows: usize,
    total: Sizes,
}

impl Listing {
    pub fn new(bare: bool) -> Self {
        Self { bare, rows: 0, total: Sizes { compressed: 0, plain: Some(0) } }
    }

    pub fn add(&mut self, sizes: Sizes, content: Content, name: &str) -> Outcome {
        if self.rows == 0 && !self.bare {
            print_row(["compressed", "uncompressed", "ratio", "format", "name"])?;
        }
        self.rows += 1;
        self.total.compressed += sizes.compressed;
        self.total.plain = self.total.plain.zip(sizes.plain).and_then(|(a, b)| a.checked_add(b));
        print_sizes(sizes, &content.to_string(), name)
    }

    pub fn finish(&self) -> Outcome {
        if self.rows > 1 && !self.bare { print_sizes(self.total, "-", "(totals)") } else { Ok(()) }
    }
}

fn print_sizes(Sizes { compressed, plain }: Sizes, format: &str, name: &str) -> Outcome {
    let [plain, ratio] = match plain {
        Some(plain) => [plain.to_string(), saving(compressed, plain)],
        None => ["?".into(), "?".into()],
    };
    print_row([&compressed.to_string(), &plain, &ratio, format, name])
}

fn print_row([compressed, plain, ratio, format, name]: [&str; 5]) -> Outcome {
    print(format!("{compressed:>13} {plain:>13} {ratio:>7}  {format:<15} {name}\n"))
}
