"""From the description of a facility to its release cases, which every chapter then reads."""
