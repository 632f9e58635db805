"""The whole workspace as RDF: quads, dumps and the OWL 2 RL closure."""
