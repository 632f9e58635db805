"""Users' XPath and XSLT run in a process of their own, so that a time limit really stops them."""
