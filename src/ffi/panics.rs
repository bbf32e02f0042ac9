//! Keeps a caught panic off standard error.
//!
//! Rust prints a panic from a hook that belongs to the whole runtime. The C libraries carry a
//! runtime of their own, whose hook nothing else can reach. A Rust program that links the crate
//! shares its runtime with it, so there the hook is left alone.

use super::guard::Message;
use std::cell::Cell;
use std::panic::PanicHookInfo;

thread_local! {
    /// Where this thread's latest panic happened.
    static PLACE: Cell<Option<Message>> = const { Cell::new(None) };
}

pub(super) fn silence() {
    if cfg!(huffkit_private_runtime) || is_the_shared_library() {
        // A box of nothing allocates nothing.
        std::panic::set_hook(Box::new(note_place));
    }
}

/// The file and line of the panic that was just caught, if it was silenced.
pub(super) fn take_place() -> Option<Message> {
    PLACE.take()
}

fn note_place(panic: &PanicHookInfo<'_>) {
    PLACE.set(panic.location().map(|location| {
        let mut place = Message::new();
        place.set(format_args!("{location}"));
        place
    }));
}

/// Cargo compiles the crate once for the shared library and for Rust programs, so only the file that
/// the code was loaded from tells them apart.
#[cfg(unix)]
fn is_the_shared_library() -> bool {
    let mut info = std::mem::MaybeUninit::<libc::Dl_info>::zeroed();
    // SAFETY: any address may be asked about. All zeros is a `Dl_info`, and its name is NULL or a
    // string that lasts while this code is loaded.
    let path = unsafe {
        libc::dladdr((silence as fn() as *const ()).cast(), info.as_mut_ptr());
        super::pointers::text(info.assume_init().dli_fname)
    };
    let name = path.unwrap_or_default().to_bytes().rsplit(|&byte| byte == b'/').next();
    name.is_some_and(|name| name.starts_with(b"libhuffkit."))
}

#[cfg(windows)]
fn is_the_shared_library() -> bool {
    use std::ffi::c_void;
    type Handle = *mut c_void;
    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn GetCurrentProcess() -> Handle;
        fn GetModuleHandleExW(flags: u32, address: *const c_void, module: *mut Handle) -> i32;
        fn K32GetModuleBaseNameW(process: Handle, module: Handle, name: *mut u16, size: u32)
        -> u32;
    }
    const FROM_ADDRESS_WITH_UNCHANGED_REFCOUNT: u32 = 4 | 2;

    let (mut module, mut name) = (std::ptr::null_mut(), [0; 64]);
    // SAFETY: any address may be asked about, this code's module is loaded, and the last call is
    // given the name's capacity.
    let size = unsafe {
        let code = (silence as fn() as *const ()).cast();
        if GetModuleHandleExW(FROM_ADDRESS_WITH_UNCHANGED_REFCOUNT, code, &raw mut module) == 0 {
            return false;
        }
        K32GetModuleBaseNameW(GetCurrentProcess(), module, name.as_mut_ptr(), name.len() as u32)
    };
    let name = name.map(|unit| u8::try_from(unit).unwrap_or(0).to_ascii_lowercase());
    matches!(name.get(..size as usize), Some(b"huffkit.dll" | b"libhuffkit.dll"))
}

#[cfg(not(any(unix, windows)))]
fn is_the_shared_library() -> bool {
    false
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ffi::codec::{huffkit_codec, huffkit_codec_error};
    use crate::ffi::guard::{guard, with_codec};
    use crate::{Codec, Engine, Width};
    use std::process::Command;

    /// Runs `body` in a process of its own, since it changes the hook. Gives its standard error.
    fn alone(test: &str, body: fn()) -> Option<String> {
        alone_in(&std::env::current_exe().unwrap(), test, body)
    }

    /// `program` is this one, or a copy.
    fn alone_in(program: &std::path::Path, test: &str, body: fn()) -> Option<String> {
        if std::env::var_os("HUFFKIT_TEST_ALONE").is_some() {
            body();
            return None;
        }
        let mut command = Command::new(program);
        command.args([test, "--nocapture"]).env("HUFFKIT_TEST_ALONE", "1");
        // An emulator's guest cannot start itself.
        let output = command.output().ok().filter(|output| !output.stdout.is_empty())?;
        assert!(
            output.status.success() && output.stdout.windows(8).any(|text| text == b"1 passed")
        );
        Some(String::from_utf8(output.stderr).unwrap())
    }

    #[test]
    fn a_silenced_panic_prints_nothing_and_its_place_is_in_the_message() {
        let stderr = alone("a_silenced_panic", || {
            std::panic::set_hook(Box::new(note_place));
            let mut handle = huffkit_codec::new(Codec::new(Engine::Static, Width::U8).unwrap());
            // SAFETY: the handle is alive and this thread's, and its message is a string.
            let message = unsafe {
                with_codec(&raw mut handle, |_| panic!("on purpose"));
                std::ffi::CStr::from_ptr(huffkit_codec_error(&raw const handle))
            };
            assert!(message.to_str().unwrap().contains(file!()));
        });
        assert_eq!(stderr.unwrap_or_default(), "");
    }

    #[test]
    #[cfg(windows)]
    fn code_that_was_loaded_from_the_dll_is_silent() {
        let folder = tempfile::tempdir().unwrap();
        let copy = folder.path().join("HuffKit.dll");
        std::fs::copy(std::env::current_exe().unwrap(), &copy).unwrap();
        let stderr = alone_in(&copy, "code_that_was_loaded", || {
            guard(|| panic!("on purpose"));
            assert!(take_place().is_some());
        });
        let is_the_copy = std::env::var_os("HUFFKIT_TEST_ALONE").is_some();
        assert!(is_the_copy || stderr.unwrap().is_empty());
    }

    #[test]
    fn a_rust_program_keeps_its_hook() {
        let stderr = alone("a_rust_program_keeps", || {
            std::panic::set_hook(Box::new(|_| eprint!("the program's hook")));
            guard(|| Ok(()));
            assert!(std::panic::catch_unwind(|| panic!("the program's own")).is_err());
        });
        assert!(stderr.is_none_or(|text| text == "the program's hook"));
    }
}
