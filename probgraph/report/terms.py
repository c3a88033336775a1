"""How the command line and the pages word a hint."""

import shlex

from probgraph.hints import Command, Option, Terms

_FLAGS = {"format": "from"}
_COMMANDS = {"import_file": "import", "check": "db check"}


class ShellTerms(Terms):
    def option(self, option: Option) -> str:
        flag = f"--{_FLAGS.get(option.name, option.name).replace('_', '-')}"
        if option.value is None or option.value is True:
            return flag
        return f"{flag} {shlex.quote(str(option.value))}"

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
        return f"{field} set to {option.value}"

    def command(self, command: Command) -> str:
        if command.name in ("networks", "runs"):
            return f"the page of {command.name}"
        return f"the command {ShellTerms().command(command)}"
