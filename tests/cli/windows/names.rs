//! Unicode, long paths, wildcards, and the names that Windows does not allow.

use super::restored;
use crate::sandbox::{Sandbox, sample};
use huffkit::{Codec, Format};
use std::fs::{self, File};
use std::io::Write;
use std::os::windows::fs::OpenOptionsExt;

#[test]
fn a_name_may_be_in_any_script() {
    let (sandbox, name) = (Sandbox::new(), "Grüße 日本語 Ωμέγα");
    sandbox.write(name, "text");
    sandbox.says(&format!("huffkit -v --rm \"{name}\""), 0, &format!("-> {name}.hk\n"));
    assert!(sandbox.ok("huffkit -l grÜ*").ends_with(&format!(" {name}.hk\n")));
    sandbox.ok("huffkit -d --rm *本*");
    sandbox.ok("huffkit --rm -S .圧縮 G*");
    sandbox.ok("huffkit -d --rm -S .圧縮 *.圧縮");
    assert_eq!(sandbox.names(), [name, "a"]);
    assert_eq!(sandbox.read(name), b"text");
}

#[test]
fn a_long_path_works_and_is_shown_as_it_is_typed() {
    let sandbox = Sandbox::new();
    let folder = format!(r"d\{0}\{0}\{0}", "n".repeat(100));
    fs::create_dir_all(sandbox.path(&folder)).unwrap();
    sandbox.write(format!(r"{folder}\b"), sample());
    sandbox.says("huffkit -rv d", 0, &format!(r"-> {folder}\b.hk"));
    sandbox.ok("huffkit -rf --rm d");
    sandbox.ok(r"huffkit -d --rm d\*\*\*\*.hk");
    assert_eq!(sandbox.read(format!(r"{folder}\b")), sample());
    sandbox.refuses(r"huffkit -S \x a", 1, "no slash");
}

#[test]
fn wildcards_are_expanded() {
    let sandbox = Sandbox::new();
    fs::create_dir_all(sandbox.path("my files/bare")).unwrap();
    for name in ["1.txt", "22.TXT", "[1].txt", "3.txt2", "--rm", "my files/4.txt"] {
        sandbox.write(name, format!("{name};"));
    }
    const FILE_ATTRIBUTE_HIDDEN: u32 = 2;
    let mut hidden = File::options();
    hidden.write(true).create_new(true).attributes(FILE_ATTRIBUTE_HIDDEN);
    hidden.open(sandbox.path(".hidden.txt")).unwrap().write_all(b"hidden;").unwrap();
    let joined = |patterns: &str| {
        let output = sandbox.shell(&format!("huffkit -c {patterns}")).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{patterns}");
        String::from_utf8(restored(&output.stdout)).unwrap()
    };
    assert_eq!(joined("*.txt"), "1.txt;22.TXT;[1].txt;");
    assert_eq!(joined("?.txt ??.t*t"), "1.txt;22.TXT;");
    assert_eq!(joined("[1].txt [1]*"), "[1].txt;[1].txt;");
    assert_eq!(joined(r#""my files\*.txt" */4.txt"#), "my files/4.txt;my files/4.txt;");
    assert_eq!(joined("*rm.* 1.txt"), "--rm;1.txt;");
    let verbatim = fs::canonicalize(sandbox.path("")).unwrap();
    assert_eq!(joined(&format!(r#""{0}\1.txt" "{0}\2*""#, verbatim.display())), "1.txt;22.TXT;");
    sandbox.refuses("huffkit *.none", 1, "huffkit: *.none: ");
}

#[test]
fn a_stored_name_that_windows_does_not_allow_is_changed() {
    let sandbox = Sandbox::new();
    let cases = [
        ("NUL", "_NUL"),
        ("con", "_con"),
        ("AUX     .C  ", "_AUX.C"),
        ("COM1.TAR.Z", "_COM1.TAR.Z"),
        ("LPT²", "_LPT²"),
        ("CONOUT$", "_CONOUT$"),
        ("COM10", "COM10"),
        ("CONFIG.SYS", "CONFIG.SYS"),
        ("WHY?<*>|\".DOC", "WHY______.DOC"),
        ("a:STREAM", "STREAM"),
        (r"..\..\UP. .", "UP"),
    ];
    for (index, (stored, _)) in cases.into_iter().enumerate() {
        let mut codec = Codec::legacy(Format::Sq).unwrap();
        codec.set_name(stored.as_bytes()).unwrap();
        sandbox.write(format!("{index}.TQT"), codec.compress_to_vec(stored.as_bytes()).unwrap());
    }
    sandbox.ok("huffkit -d --rm *.TQT");
    assert_eq!(sandbox.names().len(), 1 + cases.len());
    for (stored, name) in cases {
        assert_eq!(sandbox.read(name), stored.as_bytes());
    }
}
