"""Private. The hot loops, vectorised over many compositions at once, and tested against `model`.

A batch of compositions of one length is an array with a row for each part and a column for each
composition, so that NumPy can work on one part of them all in one call.
"""
