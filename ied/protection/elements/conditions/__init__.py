"""What the tripping elements rely on: direction, faulted loops, swings, open poles and VTs."""
