//! The user accounts that can sign in.

/// An account's password is the same as its username.
pub struct Account {
    pub username: &'static str,
    pub display_name: &'static str,
    pub role: &'static str,
}

pub static ACCOUNTS: [Account; 3] = [
    Account { username: "administrator", display_name: "Administrator", role: "ADMINISTRATOR" },
    Account { username: "siteadmin", display_name: "Site admin", role: "SITE_ADMIN" },
    Account { username: "observer", display_name: "Observer", role: "OBSERVER" },
];
