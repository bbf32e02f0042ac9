//! The files to measure: the user's, the corpus, or samples from the checkout.

use crate::synthetic;
use anyhow::{Context, Result, ensure};
use huffkit::Width;
use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

pub struct File {
    pub name: String,
    /// Whole symbols, at least one.
    pub data: Vec<u8>,
    pub width: Width,
}

impl File {
    pub fn read(path: &Path) -> Result<Self> {
        let mut data =
            std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        let width = match path.extension().and_then(|extension| extension.to_str()) {
            Some("u16") => Width::U16,
            Some("u32") => Width::U32,
            _ => Width::U8,
        };
        data.truncate(data.len() / width.bytes() * width.bytes());
        ensure!(!data.is_empty(), "{} holds no symbol", path.display());
        Ok(Self {
            name: path.file_name().unwrap_or_default().to_string_lossy().into(),
            data,
            width,
        })
    }
}

pub struct Inputs {
    pub files: Vec<File>,
    /// The corpus's folder, if the files come from it.
    pub corpus: Option<PathBuf>,
}

impl Inputs {
    pub fn load(named: &[PathBuf]) -> Result<Self> {
        let read_all = |paths: &[PathBuf]| -> Result<Vec<File>> {
            paths.iter().map(|path| File::read(path)).collect()
        };
        if !named.is_empty() {
            return Ok(Self { files: read_all(named)?, corpus: None });
        }
        let Some(shared) = std::env::var_os("HUFFKIT_SHARED") else {
            return Ok(Self { files: samples()?, corpus: None });
        };
        let (corpus, mut files) = (Path::new(&shared).join("corpus"), Vec::new());
        for folder in ["calgary", "bytes", "wide"] {
            files.extend(read_all(&list(&corpus.join(folder))?)?);
        }
        Ok(Self { files, corpus: Some(corpus) })
    }

    /// A sentence that says what is measured.
    pub fn describe(&self) -> String {
        let count = self.files.len();
        if self.corpus.is_some() {
            return format!("The inputs are the {count} files of the corpus.");
        }
        let names: Vec<&str> = self.files.iter().map(|file| &*file.name).collect();
        format!("The targets are set for the corpus, but the inputs are {}.", names.join(", "))
    }

    pub fn of_width(&self, width: Width) -> Vec<&File> {
        self.files.iter().filter(|file| file.width == width).collect()
    }

    /// The input of the groups that take one text: `book1`, or else the first file of bytes.
    pub fn text(&self) -> (&str, Cow<'_, [u8]>) {
        let files = self.of_width(Width::U8);
        match files.iter().find(|file| file.name == "book1").or(files.first()) {
            Some(file) => (&file.name, Cow::Borrowed(&file.data)),
            None => ("random letters", Cow::Owned(synthetic::text(1 << 20))),
        }
    }

    /// `size` bytes of the text, repeated as needed, with each byte as one symbol of `width`.
    pub fn text_of_size(&self, width: Width, size: usize) -> Vec<u8> {
        synthetic::symbols(width, size, self.text().1.iter().map(|&byte| byte.into()).cycle())
    }
}

/// Real data that every checkout has: the library's source, its words as wide symbols, and code.
fn samples() -> Result<Vec<File>> {
    let mut source = Vec::new();
    append_tree(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../src"), &mut source)?;
    let mut numbers = HashMap::new();
    let words: Vec<u32> = (source.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()))
        .map(|word| {
            let next = numbers.len() as u32;
            *numbers.entry(word).or_insert(next)
        })
        .collect();
    let wide = |name: &str, width, factor| {
        let values = words.iter().map(|word| word.wrapping_mul(factor));
        File { name: name.into(), data: synthetic::symbols(width, usize::MAX, values), width }
    };
    let mut program = File::read(&std::env::current_exe()?)?.data;
    program.truncate(1 << 20);
    Ok(vec![
        File { name: "huffkit's source".into(), data: source, width: Width::U8 },
        File { name: "this program".into(), data: program, width: Width::U8 },
        wide("the source's words, numbered", Width::U16, 1),
        wide("the source's words, hashed", Width::U32, synthetic::SCATTER),
    ])
}

fn append_tree(path: &Path, data: &mut Vec<u8>) -> Result<()> {
    if path.is_dir() {
        return list(path)?.iter().try_for_each(|entry| append_tree(entry, data));
    }
    data.extend(std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?);
    Ok(())
}

/// The files of a folder, in name order.
pub fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let entries =
        std::fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
