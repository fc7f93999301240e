"""Files that the site serves, to start Python sooner in the browser."""
