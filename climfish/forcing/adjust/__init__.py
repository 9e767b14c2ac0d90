"""Changing weather that was read: bias adjustment, and warming."""
