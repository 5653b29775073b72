"""An NTCIP 1202 controller to try the bridge on. It knows no simulator, only its detectors."""
