//! Each row: what it expects, and what a failure means for using the panel.

use self::Check::*;
use crate::i18n::Message;

/// In the order that they run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Check {
    Session,
    Role,
    Version,
    Roles,
    List,
    Paging,
    Clock,
    Create,
    ReplyFields,
    ListedFields,
    ListedSecret,
    HeaderToken,
    BodyToken,
    TokenKind,
    ApiCall,
    WrongSecret,
    Challenge,
    WrongScope,
    NoScope,
    Delete,
    DeleteStatus,
    TokenStops,
    SecondDelete,
}

pub const CHECKS: [Check; 23] = [
    Session,
    Role,
    Version,
    Roles,
    List,
    Paging,
    Clock,
    Create,
    ReplyFields,
    ListedFields,
    ListedSecret,
    HeaderToken,
    BodyToken,
    TokenKind,
    ApiCall,
    WrongSecret,
    Challenge,
    WrongScope,
    NoScope,
    Delete,
    DeleteStatus,
    TokenStops,
    SecondDelete,
];

impl Check {
    pub fn needs_test_client(self) -> bool {
        self >= Create
    }

    pub fn label(self) -> Message {
        match self {
            Session => message!("Session"),
            Role => message!("Your role"),
            Version => message!("Version"),
            Roles => message!("Roles"),
            List => message!("List"),
            Paging => message!("Paging"),
            Clock => message!("Server's clock"),
            Create => message!("Create request"),
            ReplyFields => message!("Fields in the reply"),
            ListedFields => message!("Fields in the list"),
            ListedSecret => message!("No secret in the list"),
            HeaderToken => message!("Token by Basic auth header"),
            BodyToken => message!("Token by request body"),
            TokenKind => message!("Kind of token"),
            ApiCall => message!("Call with the token"),
            WrongSecret => message!("Wrong secret"),
            Challenge => message!("Basic challenge"),
            WrongScope => message!("Another role's scope"),
            NoScope => message!("No scope"),
            Delete => message!("Delete request"),
            DeleteStatus => message!("Status of a delete"),
            TokenStops => message!("Token after the delete"),
            SecondDelete => message!("Second delete"),
        }
    }

    pub fn expectation(self) -> Message {
        match self {
            Session => message!("GET /users/me gives the user."),
            Role => message!("It is ADMINISTRATOR or SITE_ADMIN."),
            Version => message!("GET /admin/versions gives 8.12.4 or later."),
            Roles => message!("GET /roles gives an array of named roles."),
            List => {
                message!("The list has the usual fields, an ID for each client, and no secret.")
            }
            Paging => message!("The list may have pages, and can be read to its end."),
            Clock => message!("Replies may have a Date header."),
            Create => message!("The reply is 200, with clientId and clientSecret."),
            ReplyFields | ListedFields => {
                message!("The name, role, methods and lifetime are as asked, and createdAt is now.")
            }
            ListedSecret => message!("The list does not give the secret again."),
            HeaderToken | BodyToken => message!("The token has the client's scope and lifetime."),
            TokenKind => message!("It is a JWT, or opaque."),
            ApiCall => {
                message!("GET /vmturbo/rest/licenses accepts it, if the role may read that.")
            }
            WrongSecret => message!("It is refused with 401."),
            Challenge => message!("That refusal may have WWW-Authenticate: Basic."),
            WrongScope => message!("The request is refused, probably with 400."),
            NoScope => message!("A request without a scope gives no token that works."),
            Delete => message!("It succeeds, and the list then lacks the client."),
            DeleteStatus => message!("It is 200 or 204."),
            TokenStops => message!("The API refuses it at once."),
            SecondDelete => message!("It is refused with 404."),
        }
    }

    /// None for a row that cannot fail.
    pub(super) fn meaning_of_failure(self) -> Option<Message> {
        Some(match self {
            Session => message!(
                "The panel cannot work here. Check the address and the API prefix, and sign in."
            ),
            Role => message!("You can use only the token tester."),
            Version => message!("The panel cannot warn of what an older version lacks."),
            Roles => message!(
                "The form offers only the roles that the panel knows. You can type another."
            ),
            List => message!(
                "The list is missing or incomplete, so do not rely on it. OAuth 2.0 may be switched off."
            ),
            Paging => {
                message!("The list is incomplete, so no plan is applied and no delete confirmed.")
            }
            Create => message!("The panel cannot create clients here."),
            ReplyFields => message!(
                "A new client may not be what you asked for. Look at it before you hand it over."
            ),
            ListedFields => {
                message!("Findings and plans may be wrong. Do not apply a file to this instance.")
            }
            ListedSecret => message!("Every administrator can read the secrets."),
            HeaderToken | BodyToken => {
                message!("Consumers that use this method may not work as their clients say.")
            }
            ApiCall => message!("Consumers may get tokens that do not work."),
            WrongSecret => message!(
                "If the request was accepted, the secret does not protect a client. Otherwise the token tester may name the wrong cause."
            ),
            WrongScope => message!(
                "A consumer may be able to get a token for a role that its client does not have."
            ),
            NoScope => message!(
                "A token without a scope works here, and Turbokeys does not know what it allows."
            ),
            Delete => message!("Do not rely on the panel to delete clients here."),
            TokenStops => message!("After a delete, a leaked token may work until it expires."),
            SecondDelete => {
                message!("The panel may say “deleted” of a client that was already gone.")
            }
            Clock | TokenKind | Challenge | DeleteStatus => return None,
        })
    }
}
