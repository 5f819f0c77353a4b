//! Picture files and clips.
