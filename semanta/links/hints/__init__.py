"""What lies around an entity, and the XPath queries that look for it in documents."""
