//! Whether a request would reach the instance. Work waits while it would not, since a request
//! that was never sent is in no doubt.

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Obstacle {
    #[error("{}", tr!(
        "The browser is offline. Nothing is sent until the network is back, and then this goes on \
         by itself."
    ))]
    Offline,
    #[error("{}", tr!(
        "The instance cannot be reached over the network. Nothing is sent until it answers, and \
         then this goes on by itself."
    ))]
    Unreachable,
    #[error("{}", tr!(
        "The extension lacks its permission for this host. Nothing is sent until you allow it \
         again, and then this goes on by itself."
    ))]
    NoPermission,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Connection {
    is_offline: bool,
    /// A request got no reply, and none has had one since.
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

    /// The browser's word that it is online proves nothing: only a reply does.
    pub fn set_offline(&mut self, is_offline: bool) {
        self.is_offline = is_offline;
        self.is_silent = true;
    }

    pub fn note_silence(&mut self) {
        self.is_silent = true;
    }

    /// It also outranks the browser's word, since loopback works offline.
    pub fn note_reply(&mut self) {
        self.is_offline = false;
        self.is_silent = false;
    }
}
