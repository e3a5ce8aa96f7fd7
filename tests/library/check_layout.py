#!/usr/bin/env python3
"""Usage: check_layout.py TODAYS_INCLUDES COMPILER [FLAG...]

Has the compiler prove, for its own target, that a program built on any release's headers would
agree with today's library on every constant, field and prototype. The headers in each folder
release-VERSION are compiled beside today's, with `old_` before each name.
"""

import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path


def read_headers(folder: Path) -> str:
    """All the declarations as one text, with no comments or directives."""
    order = {"error.h": 0, "signal.h": 1, "receiver.h": 2}  # the other headers use these
    paths = sorted(folder.glob("rtty/*.h"), key=lambda path: order.get(path.name, len(order)))
    text = "".join(path.read_text() for path in paths)
    return re.sub(r"/\*.*?\*/|#ifdef __cplusplus.*?#endif|#(?:\\\n|[^\n])*", "", text, flags=re.S)


def fields_by_struct(text: str) -> dict[str, list[str]]:
    structs = {}
    for body, name in re.findall(r"typedef struct \{(.*?)\} (\w+);", text, re.S):
        no_parameters = re.sub(r"\(\*(\w+)\)\(.*?\)", r"\1", body, flags=re.S)
        structs[name] = re.findall(r"(\w+)(?:\[\w+\])?[,;]", no_parameters)
    return structs


def conditions(released: str, today: str) -> Iterator[str]:
    for constant in sorted(set(re.findall(r"\bRTTY_\w+", released))):
        yield f"(int){constant} == (int)old_{constant}"
    todays_fields = fields_by_struct(today)
    for struct, fields in fields_by_struct(released).items():
        for field in fields:
            yield f"offsetof({struct}, {field}) == offsetof(old_{struct}, {field})"
            yield f"sizeof(({struct} *)0)->{field} == sizeof((old_{struct} *)0)->{field}"
        # A field put into padding would not show in the size, and be read from an old caller.
        for field in sorted(set(todays_fields[struct]) - set(fields)):
            yield f"offsetof({struct}, {field}) >= sizeof(old_{struct})"
    # The library writes the whole of this one, which has no size to say where it ends.
    yield "sizeof(rtty_error) == sizeof(old_rtty_error)"


def agree(released: str, today: str, compiler: tuple[str, ...]) -> bool:
    source = [
        "#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>",
        today,
        re.sub(r"\b(?=rtty_|RTTY_)", "old_", released),
        # A prototype may be repeated only if it is the same.
        *re.findall(r"^\w[^;{}(]*\brtty_\w+\([^;]*;", released, re.M),
        *(f'_Static_assert({each}, "{each}");' for each in conditions(released, today)),
    ]
    command = [*compiler, "-std=c11", "-fsyntax-only", "-x", "c", "-"]
    return subprocess.run(command, input="\n".join(source), text=True, check=False).returncode == 0


def main(todays_folder: str, *compiler: str) -> str | None:
    today = read_headers(Path(todays_folder))
    releases = sorted(Path(__file__).parent.glob("release-*"))
    if not releases:
        return "there are no released headers beside this script"
    broken = [each.name for each in releases if not agree(read_headers(each), today, compiler)]
    return f"today's headers would break programs of {', '.join(broken)}" if broken else None


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
