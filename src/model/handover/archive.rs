//! Many hand-overs as one ZIP file. Its entries are stored and not compressed, which takes three
//! fixed records (APPNOTE 4.3) and spares the module a library.

use std::collections::HashMap;

use crc::{CRC_32_ISO_HDLC, Crc, NoTable};

use super::Format;
use crate::model::client::Client;

const CHECKSUM: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);
/// Version 2.0, on Unix, so that the file's mode counts.
const MADE_BY: u16 = 0x0314;
const OWNER_ONLY: u32 = 0o100_600 << 16;

/// Gives names that differ even where letter case does not count.
#[derive(Default)]
pub struct FileNames(HashMap<String, usize>);

impl FileNames {
    pub fn next(&mut self, format: &Format, client: &Client) -> String {
        let uses = self.0.entry(format.file_name(client).to_ascii_lowercase()).or_default();
        *uses += 1;
        format.numbered_file_name(client, *uses)
    }
}

/// `files` are names in ASCII, with their text. `date` is a year, month and day.
/// None if they are too many or too large for the format.
pub fn zip(files: &[(String, String)], [year, month, day]: [u16; 3]) -> Option<Vec<u8>> {
    let (mut archive, mut directory) = (Vec::new(), Vec::new());
    let date = year.saturating_sub(1980) << 9 | month << 5 | day;
    let short = |number: usize| u16::try_from(number).ok().map(u16::to_le_bytes);
    let long = |number: usize| u32::try_from(number).ok().map(u32::to_le_bytes);
    for (name, text) in files {
        let (offset, size) = (long(archive.len())?, long(text.len())?);
        // The version needed, the flags, the method, the time and the date.
        let stamp = [10, 0, 0, 0, date].map(u16::to_le_bytes).concat();
        let checksum = CHECKSUM.checksum(text.as_bytes()).to_le_bytes();
        let header = [&stamp[..], &checksum, &size, &size, &short(name.len())?, &[0; 2]].concat();
        archive.extend([b"PK\x03\x04", &header[..], name.as_bytes(), text.as_bytes()].concat());
        directory.extend(
            [
                b"PK\x01\x02",
                &MADE_BY.to_le_bytes()[..],
                &header,
                &[0; 6],
                &OWNER_ONLY.to_le_bytes(),
                &offset,
                name.as_bytes(),
            ]
            .concat(),
        );
    }
    let (count, size, offset) = (short(files.len())?, long(directory.len())?, long(archive.len())?);
    archive.extend(
        [&directory[..], b"PK\x05\x06", &[0; 4], &count, &count, &size, &offset, &[0; 2]].concat(),
    );
    Some(archive)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use proptest::prelude::*;

    use super::*;
    use crate::model::handover::probe::SECRET;
    use crate::model::testing::{client, seeded};

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn file_names_are_safe_and_distinct(names in prop::collection::vec("[aA2_./\\\\é -]{0,4}", 0..40)) {
            let mut given = FileNames::default();
            let files: HashSet<_> = names.iter().map(|name| given.next(&SECRET, &client("id", name, "X")).to_lowercase()).collect();
            prop_assert_eq!(files.len(), names.len());
            prop_assert!(files.iter().all(|file| file.is_ascii() && !file.contains(['/', '\\', ' '])));
        }
    }
}
