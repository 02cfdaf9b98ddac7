"""A researcher's own solver: a function in a file, or an entry point of an installed package."""

import ast
import atexit
import inspect
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable, Set
from functools import partial
from importlib import util
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from mmbp.problem.definition import FEATURES, describe_features
from mmbp.problem.errors import InputError
from mmbp.solvers.spec import Spec, convert_settings, split_settings

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

    from mmbp.engine.context import Solver


def entry_points() -> dict[str, "EntryPoint"]:
    """The solvers that installed packages offer, by name."""
    from importlib import metadata

    return {point.name: point for point in metadata.entry_points(group="mmbp.solvers")}


def file_spec(path: Path, function: str, settings: str) -> Spec:
    """The spec of a function in a file, which is read but not run."""
    if not function.isidentifier():
        raise InputError(f"name the solver's function after its file, as in {path}:solve")
    try:
        code = path.expanduser().read_bytes()
    except OSError as error:
        raise InputError(f"cannot read the solver {path}: {error.strerror}") from None
    name = f"{path.name}:{function}"
    return Spec(name, tuple(split_settings(name, settings).items()), code, path.expanduser().resolve())


def load(spec: Spec, features: Set[str]) -> "Solver":
    """Import the function, bind its settings, and call its module's `prepare()` if there is one."""
    if spec.path and spec.code is not None:
        module = _import_file(spec.path, spec.code)
        function = getattr(module, spec.name.rpartition(":")[2], None)
    elif point := entry_points().get(spec.name):
        function, module = point.load(), sys.modules[point.module]
    else:
        raise InputError(f"the package of the solver {spec.name} is not installed")
    if not callable(function):
        raise InputError(f"there is no function {spec.name}")
    _check_declaration(spec.name, getattr(function, "takes", ()), features)
    signature = inspect.signature(function)
    given = dict(spec.settings)
    values = convert_settings(spec.name, given, _converters(signature, given))
    try:
        signature.bind("instance", "context", **values)
    except TypeError as error:
        raise InputError(f"{spec.name} cannot be called with an instance and a context: {error}") from None
    prepare = getattr(module, "prepare", None)
    if callable(prepare) and not inspect.signature(prepare).parameters:
        prepare()
    return partial(function, **values)


def libraries(modules: Iterable[str]) -> dict[str, str]:
    """The versions of the installed packages to which these modules belong."""
    from importlib import metadata

    names = {module for module in modules if "." not in module and not module.startswith(("_", "mmbp_own_"))}
    if not (names := names - sys.stdlib_module_names):
        return {}  # which spares reading the list of every package
    owners = metadata.packages_distributions()
    packages = sorted({package.lower() for name in names for package in owners.get(name, ())})
    return {package: metadata.version(package) for package in packages}


def _check_declaration(name: str, takes: object, features: Set[str]) -> None:
    """A solver that declares nothing knows the plain bisection alone, and its bounds would be false elsewhere."""
    declared: set[Any] = set(takes) if isinstance(takes, Iterable) and not isinstance(takes, str) else {takes}
    if strangers := sorted(map(repr, declared - FEATURES.keys())):
        raise InputError(f"{name} declares that it takes {strangers[0]}, which is none of {', '.join(FEATURES)}")
    if missing := features - declared:
        declaration = f"{name.rpartition(':')[2]}.takes = {sorted(declared | missing)}"
        raise InputError(
            f"{name} does not declare that it takes {describe_features(missing)}; if it does, write {declaration}"
        )


def _import_file(path: Path, code: bytes) -> ModuleType:
    sys.path.append(str(path.parent))
    # On another machine, or after an edit, the code that was read is the code that runs.
    if not path.is_file() or path.read_bytes() != code:
        path = Path(tempfile.mkdtemp(prefix="mmbp-"), path.name)
        atexit.register(shutil.rmtree, path.parent, ignore_errors=True)
        path.write_bytes(code)
    # The prefix keeps a file such as random.py from replacing the module of that name.
    location = util.spec_from_file_location(f"mmbp_own_{path.stem}", path)
    assert location is not None
    module = sys.modules[location.name] = util.module_from_spec(location)
    # Cached bytecode would miss an edit of equal length within one second.
    exec(compile(code, path, "exec"), vars(module))
    return module


def _converters(signature: inspect.Signature, given: dict[str, str]) -> dict[str, Callable[[str], object]]:
    """A setting takes the type of its default; with none, it is a Python literal or else text."""
    by_type: dict[type, Callable[[str], object]] = {bool: _flag, int: int, float: float, str: str}
    converters: dict[str, Callable[[str], object]] = {}
    for position, parameter in enumerate(signature.parameters.values()):
        if parameter.kind is parameter.VAR_KEYWORD:
            converters = dict.fromkeys(given, _literal) | converters
        elif position >= 2:
            converters[parameter.name] = by_type.get(type(parameter.default), _literal)
    return converters


def _flag(text: str) -> bool:
    if text.lower() not in ("true", "false"):
        raise ValueError("expected true or false")
    return text.lower() == "true"


def _literal(text: str) -> object:
    try:
        return ast.literal_eval(text)
    except (ValueError, SyntaxError):
        return text
