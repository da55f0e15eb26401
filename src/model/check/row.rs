//! The rows of the instance check: what each expects, and what its failure means for the user.

use crate::i18n::Message;

pub struct Row {
    pub label: Message,
    pub expectation: Message,
    /// What a failure means for the user. None for a row that cannot fail.
    pub failure: Option<Message>,
}

const fn row(label: Message, expectation: Message, failure: Option<Message>) -> Row {
    Row { label, expectation, failure }
}

const TEST_CLIENT_FIELDS: Message = message!(
    "The test client has the requested name, role, methods and lifetime, and createdAt is the current time."
);
const TOKEN: Message = message!("A token is issued with the test client's scope and lifetime.");
const TOKEN_FAILURE: Message = message!(
    "Applications that use this method may get no token, or a token with the wrong scope or lifetime."
);

enum_table! {
    /// In the order that they run. The checks from `Create` on need the test client.
    pub enum Check;
    pub fn row() -> Row;
    Session => row(message!("Session"),
        message!("GET /users/me returns the signed-in user."),
        Some(message!("Turbokeys cannot work without a session. Check the address and the API prefix, then sign in."))),
    Role => row(message!("Your role"),
        message!("Your role is ADMINISTRATOR or SITE_ADMIN."),
        Some(message!("You cannot manage clients with this role. You can still use the token tester."))),
    Version => row(message!("Version"),
        message!("GET /admin/versions returns version 8.12.4 or later."),
        Some(message!("Turbokeys cannot warn you about features that this version lacks."))),
    Roles => row(message!("Roles"),
        message!("GET /roles returns an array of named roles."),
        Some(message!("The “Role” field offers only the roles that Turbokeys knows. You can still type another role."))),
    List => row(message!("List"),
        message!("The client list has the usual fields, an ID for each client, and no secrets."),
        Some(message!("The client list is missing or incomplete, so do not rely on it. OAuth 2.0 may be turned off on this instance."))),
    Paging => row(message!("Paging"),
        message!("Every page of the client list can be read."),
        Some(message!("The client list is incomplete, so Turbokeys cannot apply a plan or confirm a deletion."))),
    Clock => row(message!("Server's clock"),
        message!("Responses may have a Date header with the server's time."),
        None),
    Create => row(message!("Create request"),
        message!("Creating the test client returns status 200, with clientId and clientSecret."),
        Some(message!("Turbokeys may be unable to create clients on this instance."))),
    ResponseFields => row(message!("Fields in the response"),
        TEST_CLIENT_FIELDS,
        Some(message!("A new client may not have the settings that you chose. Check its settings before you hand over its credentials."))),
    ListedFields => row(message!("Fields in the list"),
        TEST_CLIENT_FIELDS,
        Some(message!("Findings and import plans may be wrong. Do not apply a plan to this instance."))),
    ListedSecret => row(message!("No secret in the list"),
        message!("The client list does not include the test client's secret."),
        Some(message!("Any administrator can read the secrets of clients on this instance."))),
    HeaderToken => row(message!("Token by Basic auth header"),
        TOKEN,
        Some(TOKEN_FAILURE)),
    BodyToken => row(message!("Token by request body"),
        TOKEN,
        Some(TOKEN_FAILURE)),
    TokenKind => row(message!("Kind of token"),
        message!("The token may be a JWT or an opaque string."),
        None),
    ApiCall => row(message!("Call with the token"),
        message!("GET /vmturbo/rest/licenses accepts the token, if the role is allowed to read licences."),
        Some(message!("Applications may get tokens that the API does not accept."))),
    WrongSecret => row(message!("Wrong secret"),
        message!("A token request with a wrong secret is refused with status 401."),
        Some(message!("If the request was accepted, anyone who knows a client ID can get a token. Otherwise, the token tester may report the wrong cause of a failure."))),
    Challenge => row(message!("Basic challenge"),
        message!("The response to a wrong secret may have a WWW-Authenticate: Basic header."),
        None),
    WrongScope => row(message!("Another role's scope"),
        message!("A token request for another role is refused, probably with status 400."),
        Some(message!("An application may be able to get a token for a role that its client does not have."))),
    NoScope => row(message!("No scope"),
        message!("A token request without a scope does not return a working token."),
        Some(message!("A token without a scope works on this instance, and Turbokeys does not know what such a token allows."))),
    Delete => row(message!("Delete request"),
        message!("The request to delete the test client succeeds, and the client is no longer listed."),
        Some(message!("Do not rely on Turbokeys to delete clients on this instance."))),
    DeleteStatus => row(message!("Status of a delete"),
        message!("The request to delete the test client returns status 200 or 204."),
        None),
    TokenStops => row(message!("Token after the delete"),
        message!("The API refuses the token as soon as its client is deleted."),
        Some(message!("Deleting a client may not stop a leaked token, which could work until it expires."))),
    SecondDelete => row(message!("Second delete"),
        message!("A second request to delete the test client is refused with status 404."),
        Some(message!("Turbokeys may report that it deleted a client that had already been deleted."))),
}
