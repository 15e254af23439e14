"""Problems and plans as people read them: sentences, tables and drawings, for terminals, notebooks and pictures."""
