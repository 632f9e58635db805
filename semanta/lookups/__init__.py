"""The three layers' own look-ups: `ws.classes`, `ws.objects` and `ws.documents`."""
