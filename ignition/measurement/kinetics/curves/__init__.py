"""The exports of DSC and TGA instruments."""
