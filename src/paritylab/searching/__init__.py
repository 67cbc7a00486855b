"""Sample and decode in one compiled loop, which stops each chain at its first hit."""
