//! Writes a ZIP file. The entries are not compressed, so three fixed records (APPNOTE 4.3) are
//! enough and the WebAssembly module needs no ZIP library.

use crc::{CRC_32_ISO_HDLC, Crc};

use chrono::{Datelike, NaiveDate};

static CHECKSUM: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);
/// Version 2.0 on Unix, so that unzip tools apply the file's permissions.
const MADE_BY: u16 = 0x0314;
const VERSION_NEEDED: u16 = 10;
const NAME_IS_UTF8: u16 = 1 << 11;
const STORED: u16 = 0;
const MIDNIGHT: u16 = 0;
const OWNER_ONLY: u32 = 0o100_600 << 16;

pub struct File {
    pub path: String,
    pub text: String,
}

/// None if the files are too many or too large for the format.
pub fn zip(files: &[File], date: NaiveDate) -> Option<Vec<u8>> {
    let mut archive = Vec::new();
    let mut directory = Vec::new();
    for file in files {
        let header = header(file, date)?;
        let offset = four_bytes(archive.len())?;
        archive.extend(b"PK\x03\x04");
        archive.extend(&header);
        archive.extend(file.path.as_bytes());
        archive.extend(file.text.as_bytes());

        directory.extend(b"PK\x01\x02");
        directory.extend(MADE_BY.to_le_bytes());
        directory.extend(&header);
        // No comment, the first disk, and no internal attributes.
        directory.extend([0; 6]);
        directory.extend(OWNER_ONLY.to_le_bytes());
        directory.extend(offset);
        directory.extend(file.path.as_bytes());
    }
    let count = two_bytes(files.len())?;
    let size = four_bytes(directory.len())?;
    let offset = four_bytes(archive.len())?;
    archive.extend(directory);
    archive.extend([&b"PK\x05\x06"[..], &[0; 4], &count, &count, &size, &offset, &[0; 2]].concat());
    Some(archive)
}

/// The fields that a file's local header and its central directory record have in common.
fn header(file: &File, date: NaiveDate) -> Option<Vec<u8>> {
    let date =
        u16::try_from(((date.year() - 1980).max(0) as u32) << 9 | date.month() << 5 | date.day())
            .ok()?;
    let size = four_bytes(file.text.len())?;
    let mut header =
        [VERSION_NEEDED, NAME_IS_UTF8, STORED, MIDNIGHT, date].map(u16::to_le_bytes).concat();
    header.extend(CHECKSUM.checksum(file.text.as_bytes()).to_le_bytes());
    header.extend([size, size].concat());
    header.extend(two_bytes(file.path.len())?);
    // No extra field.
    header.extend([0; 2]);
    Some(header)
}

fn two_bytes(number: usize) -> Option<[u8; 2]> {
    u16::try_from(number).ok().map(u16::to_le_bytes)
}

fn four_bytes(number: usize) -> Option<[u8; 4]> {
    u32::try_from(number).ok().map(u32::to_le_bytes)
}
