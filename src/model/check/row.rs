//! The rows of the instance check: what each expects, and what its failure means for the user.

use self::Check::*;
use crate::i18n::Message;

/// The checks, in the order that they run.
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
    ResponseFields,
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
    ResponseFields,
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
            ResponseFields => message!("Fields in the response"),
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
            Session => message!("GET /users/me returns the signed-in user."),
            Role => message!("Your role is ADMINISTRATOR or SITE_ADMIN."),
            Version => message!("GET /admin/versions returns version 8.12.4 or later."),
            Roles => message!("GET /roles returns an array of named roles."),
            List => {
                message!(
                    "The client list has the usual fields, an ID for each client, and no secrets."
                )
            }
            Paging => message!("Every page of the client list can be read."),
            Clock => message!("Responses may have a Date header with the server's time."),
            Create => message!(
                "Creating the test client returns status 200, with clientId and clientSecret."
            ),
            ResponseFields | ListedFields => {
                message!(
                    "The test client has the requested name, role, methods and lifetime, and \
                     createdAt is the current time."
                )
            }
            ListedSecret => message!("The client list does not include the test client's secret."),
            HeaderToken | BodyToken => {
                message!("A token is issued with the test client's scope and lifetime.")
            }
            TokenKind => message!("The token may be a JWT or an opaque string."),
            ApiCall => {
                message!(
                    "GET /vmturbo/rest/licenses accepts the token, if the role is allowed to read \
                     licences."
                )
            }
            WrongSecret => {
                message!("A token request with a wrong secret is refused with status 401.")
            }
            Challenge => message!(
                "The response to a wrong secret may have a WWW-Authenticate: Basic header."
            ),
            WrongScope => {
                message!("A token request for another role is refused, probably with status 400.")
            }
            NoScope => message!("A token request without a scope does not return a working token."),
            Delete => message!(
                "The request to delete the test client succeeds, and the client is no longer \
                 listed."
            ),
            DeleteStatus => {
                message!("The request to delete the test client returns status 200 or 204.")
            }
            TokenStops => message!("The API refuses the token as soon as its client is deleted."),
            SecondDelete => {
                message!("A second request to delete the test client is refused with status 404.")
            }
        }
    }

    /// None for a row that cannot fail.
    pub(super) fn meaning_of_failure(self) -> Option<Message> {
        Some(match self {
            Session => message!(
                "Turbokeys cannot work without a session. Check the address and the API prefix, \
                 then sign in."
            ),
            Role => message!(
                "You cannot manage clients with this role. You can still use the token tester."
            ),
            Version => {
                message!("Turbokeys cannot warn you about features that this version lacks.")
            }
            Roles => message!(
                "The “Role” field offers only the roles that Turbokeys knows. You can still type \
                 another role."
            ),
            List => message!(
                "The client list is missing or incomplete, so do not rely on it. OAuth 2.0 may be \
                 turned off on this instance."
            ),
            Paging => {
                message!(
                    "The client list is incomplete, so Turbokeys cannot apply a plan or confirm a \
                     deletion."
                )
            }
            Create => message!("Turbokeys may be unable to create clients on this instance."),
            ResponseFields => message!(
                "A new client may not have the settings that you chose. Check its settings before \
                 you hand over its credentials."
            ),
            ListedFields => {
                message!(
                    "Findings and import plans may be wrong. Do not apply a plan to this instance."
                )
            }
            ListedSecret => {
                message!("Any administrator can read the secrets of clients on this instance.")
            }
            HeaderToken | BodyToken => {
                message!(
                    "Applications that use this method may get no token, or a token with the wrong \
                     scope or lifetime."
                )
            }
            ApiCall => message!("Applications may get tokens that the API does not accept."),
            WrongSecret => message!(
                "If the request was accepted, anyone who knows a client ID can get a token. \
                 Otherwise, the token tester may report the wrong cause of a failure."
            ),
            WrongScope => message!(
                "An application may be able to get a token for a role that its client does not \
                 have."
            ),
            NoScope => message!(
                "A token without a scope works on this instance, and Turbokeys does not know what \
                 such a token allows."
            ),
            Delete => message!("Do not rely on Turbokeys to delete clients on this instance."),
            TokenStops => message!(
                "Deleting a client may not stop a leaked token, which could work until it expires."
            ),
            SecondDelete => {
                message!(
                    "Turbokeys may report that it deleted a client that had already been deleted."
                )
            }
            Clock | TokenKind | Challenge | DeleteStatus => return None,
        })
    }
}
