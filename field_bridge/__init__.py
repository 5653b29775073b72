"""Real intersection controllers over NTCIP 1202, and an emulator to try them on."""
