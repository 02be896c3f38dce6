"""What twohop raises, and what it warns with."""


class InputError(ValueError):
    """The scenario or an argument was refused. The message names the place and the cause."""


class RunError(RuntimeError):
    """The run failed, or the emulator could not be started."""


class ProtocolError(TypeError):
    """A class cannot serve as a protocol or as a router."""


class ScenarioWarning(UserWarning):
    """The run went ahead, but something in it may be amiss."""
