#!/usr/bin/env python3
"""The library from Python: sends some text as RTTY, and prints what a receiver copies.

    python3 round_trip.py CQ CQ DE N0CALL
"""

import ctypes
import sys
from ctypes import POINTER, byref, c_bool, c_char_p, c_double, c_int, c_size_t, c_uint, c_void_p

RATE_HZ = 8000
BLOCK_SAMPLES = 4096
EVENT_CHARACTER = 1


class Error(ctypes.Structure):
    _fields_ = [("kind", c_int), ("message", ctypes.c_char * 512)]


# The other structs need only be declared as far as the last field that is used.
class Signal(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("code", c_int)]


class TransmitterConfig(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("rate_hz", c_double)]


class Event(ctypes.Structure):
    _fields_ = [
        ("kind", c_int),
        ("station", c_uint),
        ("signal", POINTER(Signal)),
        ("snr_db", c_double),
        ("time_s", c_double),
        ("code", c_uint),
        ("text", c_char_p),
    ]


OnEvent = ctypes.CFUNCTYPE(None, c_void_p, POINTER(Event))


class ReceiverConfig(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        ("rate_hz", c_double),
        ("channels", c_uint),
        ("channel", c_uint),
        ("diversity", c_bool),
        ("all", c_bool),
        ("learn_usos", c_bool),
        ("demod", c_int),
        ("only", c_int),
        ("afc_hz", c_double),
        ("squelch", c_double),
        ("limiter", c_int),
        ("atc", c_bool),
        ("mark_hold_s", c_double),
        ("balance_db", c_double),
        ("bias_percent", c_double),
        ("range_percent", c_double),
        ("on_event", OnEvent),
    ]


def load_library() -> ctypes.CDLL:
    rtty = ctypes.CDLL("librtty-tu.0.dylib" if sys.platform == "darwin" else "librtty-tu.so.0")

    def declare(name: str, result: type | None, *arguments: type) -> None:
        function = getattr(rtty, name)
        function.restype, function.argtypes = result, arguments

    declare("rtty_version", c_char_p)
    declare("rtty_signal_defaults", None, c_void_p, c_size_t)
    for kind in "rtty_transmitter", "rtty_receiver":
        declare(f"{kind}_config_defaults", None, c_void_p, c_size_t)
        declare(f"{kind}_create", c_void_p, c_void_p, c_void_p, c_void_p)
        declare(f"{kind}_destroy", None, c_void_p)
    declare("rtty_transmitter_write", c_size_t, c_void_p, c_char_p, c_size_t)
    declare("rtty_transmitter_end", None, c_void_p)
    declare("rtty_transmitter_pull", c_size_t, c_void_p, c_void_p, c_size_t)
    declare("rtty_receiver_push", None, c_void_p, c_void_p, c_size_t)
    declare("rtty_receiver_finish", None, c_void_p)
    return rtty


def print_event(_context: int | None, event: "ctypes._Pointer[Event]") -> None:
    if event.contents.kind == EVENT_CHARACTER:
        print(event.contents.text.decode(), end="")


def main() -> None:
    rtty = load_library()
    print("rtty-tu", rtty.rtty_version().decode(), file=sys.stderr)

    signal, sending, receiving = Signal(), TransmitterConfig(), ReceiverConfig()
    rtty.rtty_signal_defaults(byref(signal), ctypes.sizeof(signal))
    rtty.rtty_transmitter_config_defaults(byref(sending), ctypes.sizeof(sending))
    rtty.rtty_receiver_config_defaults(byref(receiving), ctypes.sizeof(receiving))
    sending.rate_hz = receiving.rate_hz = RATE_HZ
    receiving.on_event = OnEvent(print_event)  # lives as long as `receiving` does

    error = Error()
    transmitter = rtty.rtty_transmitter_create(byref(signal), byref(sending), byref(error))
    receiver = rtty.rtty_receiver_create(byref(signal), byref(receiving), byref(error))
    if not transmitter or not receiver:
        sys.exit(error.message.decode())

    text = (" ".join(sys.argv[1:]) + "\n").encode()
    samples = (ctypes.c_float * BLOCK_SAMPLES)()
    count = BLOCK_SAMPLES
    while count == BLOCK_SAMPLES:
        text = text[rtty.rtty_transmitter_write(transmitter, text, len(text)) :]
        if not text:
            rtty.rtty_transmitter_end(transmitter)
        count = rtty.rtty_transmitter_pull(transmitter, samples, BLOCK_SAMPLES)
        rtty.rtty_receiver_push(receiver, samples, count)
    rtty.rtty_receiver_finish(receiver)
    rtty.rtty_receiver_destroy(receiver)
    rtty.rtty_transmitter_destroy(transmitter)


if __name__ == "__main__":
    main()
