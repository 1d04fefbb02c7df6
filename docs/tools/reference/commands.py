"""commands.md, from what Typer knows of each command."""

import re
from collections import Counter

import typer

from ignition.cli.main import app
from ignition.common.options import options_of
from ignition.gonogo.designs.catalogue import REQUIREMENT, SETTINGS
from ignition.gonogo.logs.options import LogOptions
from ignition.report.console import flag_of
from reference.markdown import link_to, listed, table

OPENING = """# Commands

`ignition COMMAND --help` prints the same in the terminal, and `ignition --version` gives the version. Options that many
commands take are described once, under [Shared options](#shared-options). For scripts, see the
[exit codes](python.md#exit-codes)."""
SHARED = {
    "Requirement": [flag_of(name) for name in REQUIREMENT],
    "Design settings": [flag_of(name) for name in SETTINGS if name not in REQUIREMENT],
    "Reading a table": [flag_of(name) for name in options_of(LogOptions)],
    "Changing a case": ["--set"],
    "Random numbers": ["--seed", "--workers"],
    "Output": ["--details", "--json", "--report", "--plot"],
}


def commands_of(group, name):
    """Each command by its full name, with those of its subgroups."""
    for word, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands_of(command, f"{name} {word}")
        else:
            yield f"{name} {word}", command


def is_argument(parameter):
    return parameter.param_type_name == "argument"


def as_typed(parameter):
    if is_argument(parameter):
        return parameter.metavar or f"[{parameter.name.upper()}]"
    flags = " / ".join([*parameter.opts, *parameter.secondary_opts])
    return f"{flags} {parameter.metavar or ''}".strip()


def as_markdown(help_text):
    """A help text on one line, with its flags as code."""
    return re.sub(r"(?<![`\w])--[a-z-]+", r"`\g<0>`", " ".join(help_text.split()))


def meaning(parameter):
    words = as_markdown(parameter.help)
    if parameter.required and not is_argument(parameter):
        return f"{words} Required."
    has_default = parameter.default not in (None, "") and not isinstance(parameter.default, bool)
    return f"{words} Default: `{parameter.default}`." if has_default and "by default" not in words else words


def rows_of(command):
    """Each parameter's row by its flag, with the arguments first."""
    parameters = sorted(command.params, key=lambda one: not is_argument(one))
    return {one.opts[0]: (f"`{as_typed(one)}`", meaning(one)) for one in parameters}


def shared_rows(commands):
    """The row that most commands have for each shared flag. A command that differs keeps a row of its own."""
    every = [rows_of(command) for command in commands]
    counts = {
        flag: Counter(rows[flag] for rows in every if flag in rows) for flags in SHARED.values() for flag in flags
    }
    return {flag: count.most_common(1)[0][0] for flag, count in counts.items()}


def section(name, command, shared):
    rows = rows_of(command)
    own = [row for flag, row in rows.items() if row != shared.get(flag)]
    for heading, flags in SHARED.items():
        if taken := [flag for flag in flags if rows.get(flag) == shared[flag]]:
            own.append((link_to(heading), "All of these." if taken == flags and len(flags) > 4 else listed(taken)))
    usage = " ".join([name, *(as_typed(one) for one in command.params if is_argument(one)), "[OPTIONS]"])
    return [f"## {name}", as_markdown(command.help), f"    {usage}", table(("Takes", "Meaning"), own)]


def page():
    commands = dict(commands_of(typer.main.get_command(app), "ignition"))
    shared = shared_rows(commands.values())
    overview = [
        (link_to(name, name.removeprefix("ignition ")), as_markdown(one.help)) for name, one in commands.items()
    ]
    parts = [OPENING, table(("Command", "What it gives"), overview)]
    for name, command in commands.items():
        parts += section(name, command, shared)
    parts.append("## Shared options")
    for heading, flags in SHARED.items():
        parts += [f"### {heading}", table(("Option", "Meaning"), [shared[flag] for flag in flags])]
    return parts
