//! What each family of systems calls the files. `huffkit-targets.cmake` uses the same names.

#[derive(Clone, Copy, PartialEq)]
pub enum System {
    /// Linux and the BSDs.
    Elf,
    Apple,
    MinGw,
    Msvc,
}

#[derive(Default)]
pub struct SharedNames {
    /// In cargo's folder.
    pub built: &'static str,
    /// In ours.
    pub file: String,
    /// The first leads to the file, and each other to the one before.
    pub links: Vec<String>,
    pub import_library: Option<&'static str>,
    /// Record in the library the name by which programs will ask for it.
    pub link_args: Vec<String>,
}

impl System {
    pub fn of(target: &str) -> Self {
        if target.contains("-apple-") {
            Self::Apple
        } else if target.ends_with("-windows-msvc") {
            Self::Msvc
        } else if target.contains("-windows-") {
            Self::MinGw
        } else {
            Self::Elf
        }
    }

    pub fn command(self) -> &'static str {
        if matches!(self, Self::MinGw | Self::Msvc) { "huffkit.exe" } else { "huffkit" }
    }

    pub fn archive(self) -> &'static str {
        if self == Self::Msvc { "huffkit.lib" } else { "libhuffkit.a" }
    }

    pub fn shared_names(self, version: &str) -> SharedNames {
        let mut numbers = version.split('.');
        let [major, minor] = [(); 2].map(|()| numbers.next().unwrap_or("0"));
        let dll = |import_library| SharedNames {
            built: "huffkit.dll",
            file: "huffkit.dll".into(),
            import_library: Some(import_library),
            ..SharedNames::default()
        };
        match self {
            Self::Elf => SharedNames {
                built: "libhuffkit.so",
                file: format!("libhuffkit.so.{version}"),
                links: vec![format!("libhuffkit.so.{major}"), "libhuffkit.so".into()],
                import_library: None,
                link_args: vec![format!("-Wl,-soname,libhuffkit.so.{major}")],
            },
            Self::Apple => SharedNames {
                built: "libhuffkit.dylib",
                file: format!("libhuffkit.{version}.dylib"),
                links: vec![format!("libhuffkit.{major}.dylib"), "libhuffkit.dylib".into()],
                import_library: None,
                link_args: vec![
                    format!("-Wl,-install_name,@rpath/libhuffkit.{major}.dylib"),
                    // A minor version adds calls, which a program linked to it may need.
                    format!("-Wl,-compatibility_version,{major}.{minor}"),
                    format!("-Wl,-current_version,{version}"),
                    // Room for the longer name that installing gives it.
                    "-Wl,-headerpad_max_install_names".into(),
                ],
            },
            Self::MinGw => dll("libhuffkit.dll.a"),
            Self::Msvc => dll("huffkit.dll.lib"),
        }
    }
}
