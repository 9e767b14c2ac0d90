"""From many files to one daily cube. Each level is made of several of the one before.

`FileSlice` (some steps of one file), `JoinedFiles` (slices in a row, as stored), `UniformFiles`
(those in standard units and days), `RunVariable` (all of a model run's files of one variable), and
`Weather` (all its variables).
"""
