"""How the command line and the pages word a hint."""

import shlex

from probgraph.hints import Command, Option, Terms

_FLAGS = {"format": "from", "columns": "column", "sheets": "sheet", "marks": "mark"}
_FLAGS |= {"with_reserves": "with"}
_COMMANDS = {"import_file": "import", "check": "db check", "update": "import --update"}


class ShellTerms(Terms):
    def option(self, option: Option) -> str:
        if option.name == "no_header" and option.value is False:
            return "--header"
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
