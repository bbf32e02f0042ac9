//! Lets the command clean up when its console ends it. The library never registers the handler.

use std::io;
use std::sync::OnceLock;

#[link(name = "kernel32")]
unsafe extern "system" {
    fn SetConsoleCtrlHandler(handler: extern "system" fn(event: u32) -> i32, add: i32) -> i32;
}

static CLEAN_UP: OnceLock<fn()> = OnceLock::new();

/// Has `clean_up` called on another thread after Ctrl-C or Ctrl-Break, or when the console is
/// closed. The process then ends as it would have. Only the first call counts.
pub fn before_interruption(clean_up: fn()) -> io::Result<()> {
    // SAFETY: the handler has the required type, and lasts as long as the program.
    if CLEAN_UP.set(clean_up).is_ok() && unsafe { SetConsoleCtrlHandler(handle, 1) } == 0 {
        return Err(io::Error::last_os_error());
    }
    Ok(())
}

extern "system" fn handle(_event: u32) -> i32 {
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;
    CLEAN_UP.get().inspect(|clean_up| clean_up());
    // As the default handler of Windows does. That of Wine would report success.
    std::process::exit(STATUS_CONTROL_C_EXIT.cast_signed())
}
