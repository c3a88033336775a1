"""How the command line and the pages word a hint."""

import shlex

from probgraph.hints import Command, Option, Terms

_FLAGS = {"format": "from", "columns": "column", "sheets": "sheet", "marks": "mark"}
_COMMANDS = {"import_file": "import", "check": "db check"}


class ShellTerms(Terms):
    def option(self, option: Option) -> str:
        flag = f"--{_FLAGS.get(option.name, option.name).replace('_', '-')}"
        if option.value is None or option.value is True:
            return flag
        values = option.value if isinstance(option.value, list) else [option.value]
        return " ".join(f"{flag} {shlex.quote(str(value))}" for value in values)

    def command(self, command: Command) -> str:
        words = [_COMMANDS.get(command.name, command.name)]
        words += [shlex.quote(str(argument)) for argument in command.arguments]
        words += [self.option(Option(*entry)) for entry in command.options.items()]
        return f"`probgraph {' '.join(words)}`"


class FormTerms(ShellTerms):
    """Names the field of a form or a request. What has no page is left to the command line."""

    def option(self, option: Option) -> str:
        field = f"the field \u201c{option.name}\u201d"
        if option.value is None or option.value is True:
            return field
        values = option.value if isinstance(option.value, list) else [option.value]
        return f"{field} set to {' and '.join(map(str, values))}"

    def command(self, command: Command) -> str:
        if command.name in ("networks", "runs"):
            return f"the page of {command.name}"
        return f"the command {ShellTerms().command(command)}"


def choice_in_words(option: str, value: object) -> str:
    """Word a reading option as a button.

    >>> choice_in_words("columns", ["group=Sits!Student", "variable=Exam"])
    'Student is the group, and Exam is the variable'
    """
    if option == "rooms":
        return (
            "Rooms can be shared and split" if value == "shared" else "Each needs a room of its own"
        )
    said = []
    for text in value if isinstance(value, list) else [value]:
        left, _, right = (
            str(text).partition("=") if option == "columns" else str(text).rpartition("=")
        )
        if option == "columns":
            header = right.rpartition("!")[2]
            said.append(f"Leave {header} out" if left == "ignore" else f"{header} is the {left}")
        elif option == "sheets":
            said.append(f"Leave {left} out" if right == "skip" else f"{left} holds the {right}")
        else:
            said.append(f"{left} means {right}")
    return ", and ".join(said)
