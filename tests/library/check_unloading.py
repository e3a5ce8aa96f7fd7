#!/usr/bin/env python3
"""Usage: check_unloading.py FFTW_LIBRARY OUR_LIBRARY

A host that has loaded our library as a plug-in, and closed it again, can still plan with FFTW.
"""

import ctypes
import sys

FFTW_ESTIMATE = 1 << 6
POINTS = 64

fftw = ctypes.CDLL(sys.argv[1])
plug_in = ctypes.CDLL(sys.argv[2])
if ctypes.CDLL(None).dlclose(ctypes.c_void_p(plug_in._handle)) != 0:
    sys.exit("dlclose() failed")

samples, bins = (ctypes.c_float * POINTS)(), (ctypes.c_float * (POINTS + 2))()
fftw.fftwf_plan_dft_r2c_1d.restype = ctypes.c_void_p
if not fftw.fftwf_plan_dft_r2c_1d(POINTS, samples, bins, FFTW_ESTIMATE):
    sys.exit("FFTW made no plan")
