//! Progress bars. They are drawn only if the error stream is a terminal.

use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressStyle};

use super::console::Console;
use crate::optimize::progress::Progress;

/// A search may start while a command shows its own bar.
static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

pub fn bar(steps: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {bar:40} {percent}% {elapsed} {msg}");
    shown(ProgressBar::new(steps).with_style(style.expect("the template is valid")))
}

pub fn spinner() -> ProgressBar {
    shown(ProgressBar::new_spinner())
}

fn shown(bar: ProgressBar) -> ProgressBar {
    let bar = BARS.add(bar);
    // The ticks take a thread, which WebAssembly does not have.
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(120));
    }
    bar
}

/// A remark above the bars.
pub fn note(note: &str) {
    BARS.suspend(|| Console::new(false).note(note));
}

/// Keeps one bar up for as long as the optimiser has a long search under way.
pub fn show_search(Progress { done, planned }: Progress) {
    static SEARCH: Mutex<Option<ProgressBar>> = Mutex::new(None);
    let mut search = SEARCH.lock().unwrap_or_else(PoisonError::into_inner);
    if done < planned {
        let bar = search.get_or_insert_with(|| bar(planned).with_message("optimising"));
        bar.set_length(planned);
        bar.set_position(done);
    } else if let Some(bar) = search.take() {
        bar.finish_and_clear();
    }
}
