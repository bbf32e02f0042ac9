//! The C ABI, against `abi.txt`: a line for each constant, type and exported call.

use crate::common::{self, c};
use crate::record;
use std::sync::LazyLock;

const HEADER: &str = include_str!("../../include/huffkit.h");

static RECORDED: LazyLock<Vec<String>> = LazyLock::new(|| {
    let path = record::folder().join("abi.txt");
    if record::is_adding() {
        let known = record::lines(&path);
        let is_new = |line: &&String| !known.iter().any(|old| name(old) == name(line));
        declarations(HEADER).iter().filter(is_new).for_each(|line| record::append(&path, line));
    }
    record::lines(&path)
});

fn is_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// What a header declares, without its version and the names of parameters, which may change.
fn declarations(header: &str) -> Vec<String> {
    let header = c::exported_part(header);
    let code: String =
        header.split("/*").map(|part| part.split_once("*/").map_or(part, |(_, c)| c)).collect();
    let (mut found, mut open) = (Vec::new(), Vec::new());
    for line in code.lines().filter(|line| !["extern \"C\" {", "}"].contains(line)) {
        if line.starts_with('#') {
            let is_constant = line.starts_with("#define") && line != "#define HUFFKIT_H";
            if is_constant && !name(line).starts_with("HUFFKIT_VERSION_") {
                found.push(line.to_owned());
            }
            continue;
        }
        open.extend(line.split_whitespace());
        let text = open.join(" ");
        if text.ends_with(';') && text.matches('{').count() == text.matches('}').count() {
            found.push(without_parameter_names(&text));
            open.clear();
        }
    }
    assert!(open.is_empty(), "the header ends within {open:?}");
    found
}

fn without_parameter_names(declaration: &str) -> String {
    let parts = declaration.strip_suffix(");").and_then(|rest| rest.rsplit_once('('));
    let Some((head, parameters)) = parts.filter(|&(_, parameters)| parameters != "void") else {
        return declaration.to_owned();
    };
    let types: Vec<_> = parameters.split(',').map(|p| p.trim_end_matches(is_word).trim()).collect();
    format!("{head}({});", types.join(", "))
}

fn name(declaration: &str) -> &str {
    if let Some(definition) = declaration.strip_prefix("#define ") {
        return definition.split(' ').next().unwrap();
    }
    let head = declaration.rsplit_once('(').map_or(declaration, |(head, _)| head);
    head.rsplit(|letter| !is_word(letter)).find(|word| !word.is_empty()).unwrap()
}

/// The lines of `these` that `those` lacks.
fn absent<'a>(these: &'a [String], those: &[String]) -> Vec<&'a String> {
    these.iter().filter(|line| !those.contains(line)).collect()
}

#[test]
fn nothing_recorded_is_lost_or_changed() {
    let lost = absent(&RECORDED, &declarations(HEADER));
    assert!(lost.is_empty(), "compiled programs rely on these, so put them back: {lost:#?}");
}

#[test]
fn every_addition_is_recorded() {
    let declared = declarations(HEADER);
    let added = absent(&declared, &RECORDED);
    assert!(added.is_empty(), "run `make golden` to record these for good, if new: {added:#?}");
}

#[test]
fn a_program_that_knows_only_the_record_links_and_starts() {
    let is_call = |line: &&String| !line.starts_with('#') && !line.starts_with("typedef");
    let calls: String =
        RECORDED.iter().filter(is_call).map(|line| format!("(call){},\n", name(line))).collect();
    let source = format!(
        "#include <stddef.h>\n#include <stdint.h>\n#include <stdio.h>\n{}\n\
         typedef void (*call)(void);\ncall volatile calls[] = {{\n{calls}}};\n\
         int main(void) {{ return !calls[0] || huffkit_version_number() < 10000; }}\n",
        RECORDED.join("\n")
    );
    let folder = tempfile::tempdir().unwrap();
    let [path, program] = ["old.c", "old"].map(|name| folder.path().join(name));
    std::fs::write(&path, source).unwrap();
    c::build(&[&path], &program);
    common::run(&mut c::launcher(&program));
}

#[test]
fn each_kind_of_break_is_noticed_and_a_new_parameter_name_is_none() {
    let lost_after = |old: &str, new: &str| {
        assert!(HEADER.contains(old), "{old}");
        absent(&declarations(HEADER), &declarations(&HEADER.replace(old, new))).len()
    };
    assert_eq!(lost_after("HUFFKIT_ENGINE_SET 3", "HUFFKIT_ENGINE_SET 4"), 1);
    assert_eq!(lost_after("int32_t huffkit_status;", "int64_t huffkit_status;"), 1);
    assert_eq!(lost_after("void huffkit_codec_free(huffkit_codec *codec);", ""), 1);
    assert_eq!(lost_after("int32_t param, int64_t value", "int32_t param, int32_t value"), 1);
    assert_eq!(lost_after("int32_t is_new, uint32_t weight", "int32_t is_new"), 1);
    assert_eq!(lost_after("src_size", "size"), 0);
}
