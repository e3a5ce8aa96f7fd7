/*
 * The shared library exports what these headers declare, and nothing else. The build puts this
 * file in front of every source of the core, whose names are otherwise hidden.
 */
#ifndef BASE_EXPORTS_H
#define BASE_EXPORTS_H

#pragma GCC visibility push(default)
#include "rtty/band.h"
#include "rtty/library.h"
#include "rtty/message.h"
#include "rtty/morse.h"
#include "rtty/receiver.h"
#include "rtty/signal.h"
#include "rtty/transmitter.h"
#pragma GCC visibility pop

#endif
