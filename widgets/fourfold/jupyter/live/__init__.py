"""The kernel's half of bringing a lesson to life when it opens. The browser's half is widgets/extension."""
