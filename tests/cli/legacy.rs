//! `--format`, and the formats that `-d` knows by their magic numbers.

use crate::common::{has_tool, shared};
use crate::sandbox::{Sandbox, sample};
use huffkit::{Codec, Format};

fn suffix(format: Format) -> &'static str {
    if format == Format::Pack { "z" } else { format.name() }
}

#[test]
fn every_format_round_trips_under_its_own_suffix() {
    let sandbox = Sandbox::new();
    let rows: String = (0..256).map(|symbol| format!("{symbol}\t{}\n", symbol + 1)).collect();
    sandbox.write("counts.tsv", format!("symbol\tcount\n{rows}"));
    for &format in Format::ALL {
        let table = if format.needs_table() { "--table counts.tsv" } else { "" };
        let size = if format.needs_size() { "--size 20000" } else { "" };
        let (options, name) =
            (format!("--format {format} {table}"), format!("b.{}", suffix(format)));
        sandbox.ok(&format!(
            "cp a b; huffkit {options} b; rm b; huffkit -d {options} {size} {name}; cmp a b
             cat a | huffkit {options} | huffkit -d {options} {size} | cmp - a"
        ));
    }
}

#[test]
fn formats_with_a_magic_number_are_recognised() {
    let sandbox = Sandbox::new();
    for name in ["pack", "sq", "tamayo-huf", "tamayo-huf-lp64", "tamayo-fgk", "tamayo-vitter"] {
        sandbox.ok(&format!("huffkit -c --format {name} a >old; huffkit -d <old | cmp - a"));
        assert!(sandbox.ok("huffkit -l old").contains(&format!(" {name} ")));
    }
}

#[test]
fn what_a_format_lacks_is_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.says("cp a b; huffkit -q --rm --format bcl b", 0, "--size 20000");
    sandbox.refuses("huffkit -d b.bcl", 1, "suggests --format bcl");
    sandbox.refuses("huffkit -d --format bcl b.bcl", 1, "--size");
    sandbox.refuses("huffkit --format teeworlds a", 1, "--table");
    sandbox.refuses("huffkit --format pack -c a a", 1, "cannot be joined");
    sandbox.refuses("cat a | huffkit --format pack --memory-limit 1K", 1, "--memory-limit");
    sandbox.refuses("cat a a a a | huffkit --format q3-adaptive -o out", 1, "65535");
}

#[test]
fn sq_stores_the_bare_name_and_takes_padding() {
    let sandbox = Sandbox::new();
    sandbox.ok("mkdir d; cp a d/NOTES.TXT; huffkit --format sq -o NOTES.QQ d/NOTES.TXT");
    let mut squeezed = sandbox.read("NOTES.QQ");
    assert_eq!(&squeezed[4..14], b"NOTES.TXT\0");
    squeezed.extend([0x1A; 100]);
    sandbox.write("NOTES.QQ", squeezed);
    sandbox.ok("huffkit -d NOTES.QQ; cmp NOTES a");
}

#[test]
fn bytes_after_the_end_are_told_of_and_their_file_is_kept() {
    for format in ["pack", "sq", "nelson-huff", "nelson-ahuff", "tamayo-huf", "tamayo-vitter"] {
        let sandbox = Sandbox::new();
        sandbox.ok(&format!("huffkit --format {format} -o one a; cat one one >two"));
        sandbox.says(&format!("huffkit -t --format {format} two"), 0, "are ignored");
        sandbox.says(&format!("huffkit -d --rm --format {format} -o b two"), 0, "two: kept");
        sandbox
            .ok(&format!(r"printf '\32\32\0' >>one; huffkit -d --rm --format {format} -o c one"));
        sandbox.ok("cmp a b; cmp a c");
        assert_eq!(sandbox.names(), ["a", "b", "c", "two"]);
    }
}

#[test]
fn a_file_is_kept_when_a_wrong_size_would_go_unnoticed() {
    let sandbox = Sandbox::new();
    sandbox.ok("printf abababab | huffkit --format bcl -o b.bcl");
    sandbox.says("huffkit -d --rm --format bcl --size 7 b.bcl", 0, "b.bcl: kept");
    assert_eq!(sandbox.ok("huffkit -dc --format bcl --size 8 b.bcl"), "abababab");
}

#[test]
fn a_stored_name_is_never_used_as_a_path() {
    let mut codec = Codec::legacy(Format::Sq).unwrap();
    codec.set_name(b"../stored").unwrap();
    let sandbox = Sandbox::new();
    sandbox.ok("mkdir d");
    sandbox.write("d/b.sq", codec.compress_to_vec(&sample()).unwrap());
    sandbox.ok("cd d; huffkit -df b.sq; cmp b ../a");
    assert_eq!(sandbox.ok("find . -type f | sort"), "./a\n./d/b\n./d/b.sq\n");
}

#[test]
fn gzip_reads_what_is_packed() {
    if has_tool("gzip") {
        Sandbox::new().ok("huffkit --format pack a; gzip -dc a.z | cmp - a");
    }
}

#[test]
fn the_original_programs_files_are_written_and_read_byte_for_byte() {
    let Some(folder) = shared("legacy") else { return };
    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink(std::path::absolute(folder).unwrap(), sandbox.path("old")).unwrap();
    for &format in Format::ALL {
        let table = match format {
            Format::Q3Fixed => "--table old/formats/q3-fixed-counts.tsv",
            Format::Teeworlds => "--table old/formats/teeworlds-table.tsv",
            _ => "",
        };
        let size = sandbox.read("old/inputs/prose-4k").len();
        let vector = format!("old/vectors/{format}/prose-4k.*");
        sandbox.ok(&format!(
            "huffkit -c --format {format} {table} old/inputs/prose-4k | cmp - {vector}
             huffkit -dc --format {format} {table} --size {size} {vector} | cmp - old/inputs/prose-4k"
        ));
    }
    sandbox.ok("huffkit -t old/real/pack/*.z old/real/sq/*.QQ");
}
