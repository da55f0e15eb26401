//! Tracks whether a request would reach the instance. Requests wait while it would not, because a
//! request that was never sent cannot have an unknown outcome.

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Obstacle {
    #[error("{}", tr!(
        "The browser is offline. Turbokeys has paused, and will continue automatically when the \
         network is back."
    ))]
    Offline,
    #[error("{}", tr!(
        "The instance cannot be reached over the network. Turbokeys has paused, and will continue \
         automatically when the instance responds."
    ))]
    Unreachable,
    #[error("{}", tr!(
        "The extension does not have permission to access this host. Turbokeys has paused, and \
         will continue automatically when you allow access again."
    ))]
    NoPermission,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Connection {
    is_offline: bool,
    /// A request got no response, and no response has arrived since.
    is_silent: bool,
    pub lacks_permission: bool,
}

impl Connection {
    pub fn obstacle(self) -> Option<Obstacle> {
        if self.lacks_permission {
            Some(Obstacle::NoPermission)
        } else if self.is_offline {
            Some(Obstacle::Offline)
        } else if self.is_silent {
            Some(Obstacle::Unreachable)
        } else {
            None
        }
    }

    /// The browser can report that it is online when it is not, so the instance counts as
    /// unreachable until a response arrives.
    pub fn set_offline(&mut self, is_offline: bool) {
        self.is_offline = is_offline;
        self.is_silent = true;
    }

    pub fn note_silence(&mut self) {
        self.is_silent = true;
    }

    /// A response also overrides the browser's offline status, because localhost works offline.
    pub fn note_response(&mut self) {
        self.is_offline = false;
        self.is_silent = false;
    }
}
