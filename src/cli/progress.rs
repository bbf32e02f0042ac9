//! The progress bar.

use console::Term;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use std::time::{Duration, Instant};

/// Work that ends sooner shows no bar.
const DELAY: Duration = Duration::from_millis(300);
const REDRAWS_A_SECOND: u8 = 10;
const KNOWN_SIZE: &str = "{msg:.bold} {wide_bar} {percent:>3}% {bytes_per_sec:>12} {eta:>3} left";
const UNKNOWN_SIZE: &str = "{spinner} {bytes} at {bytes_per_sec} {wide_msg:.bold}";
const LONGEST_NAME: usize = 30;

/// Shows on a terminal how much of an input has been read. Dropping it wipes the bar.
pub struct Progress {
    bar: ProgressBar,
    /// When a bar that is still hidden appears.
    due: Option<Instant>,
}

impl Progress {
    pub fn hidden() -> Self {
        Self { bar: ProgressBar::hidden(), due: None }
    }

    pub fn new(name: &str, size: Option<u64>) -> Self {
        let dumb = std::env::var_os("TERM").is_some_and(|terminal| terminal == "dumb");
        if dumb || !Term::stderr().is_term() {
            return Self::hidden();
        }
        let template = if size.is_some() { KNOWN_SIZE } else { UNKNOWN_SIZE };
        let bar = ProgressBar::with_draw_target(size, ProgressDrawTarget::hidden())
            .with_style(ProgressStyle::with_template(template).expect("the template is valid"))
            .with_message(console::truncate_str(name, LONGEST_NAME, "...").into_owned())
            .with_finish(ProgressFinish::AndClear);
        Self { bar, due: Some(Instant::now() + DELAY) }
    }

    pub fn advance(&mut self, bytes: usize) {
        if self.due.take_if(|due| *due <= Instant::now()).is_some() {
            let terminal = Box::new(Term::buffered_stderr());
            self.bar
                .set_draw_target(ProgressDrawTarget::term_like_with_hz(terminal, REDRAWS_A_SECOND));
        }
        self.bar.inc(bytes as u64);
    }
}
