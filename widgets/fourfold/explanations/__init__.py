"""Sentences, HTML and programs about a result. Nothing here touches a widget."""
