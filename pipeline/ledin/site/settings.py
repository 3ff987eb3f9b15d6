"""Reads mkdocs.yml, ours and a publisher's, and merges the second over the first."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import yaml  # type: ignore[import-untyped]

from ledin import resources
from ledin.errors import InputError
from ledin.textfile import decoded

Settings: TypeAlias = dict[str, Any]

_BY_NAME = ("markdown_extensions", "plugins")  # lists of names, each perhaps with settings
_ADDED_TO = ("extra_css", "extra_javascript", "features")
_NOT_FOR_A_PUBLISHER = {
    "docs_dir": "your pages are those in pages/ beside the catalog",
    "site_dir": "use `ledin build --out`",
    "hooks": "a build could not tell when their files change",
    "INHERIT": "a build could not tell when that file changes",
}


@dataclass(frozen=True)
class _Tagged:
    """A value such as !ENV or !!python/name:…, which only the generator reads."""

    node: Any


class _Loader(yaml.SafeLoader):  # type: ignore[misc]
    pass


class _Dumper(yaml.SafeDumper):  # type: ignore[misc]
    pass


_Loader.add_multi_constructor("", lambda _loader, _tag, node: _Tagged(node))
_Dumper.add_representer(_Tagged, lambda _, tagged: tagged.node)


def our_settings() -> Settings:
    return _read(resources.MKDOCS_CONFIG)


def own_settings(path: Path) -> Settings:
    """Return a publisher's settings, if there are any. Raises InputError for those that cannot be kept."""
    if not path.is_file() or path.resolve() == resources.MKDOCS_CONFIG:
        return {}
    settings = _read(path)
    for key in settings.keys() & _NOT_FOR_A_PUBLISHER.keys():
        raise InputError(f"{path}: {key} cannot be set: {_NOT_FOR_A_PUBLISHER[key]}")
    if settings.get("use_directory_urls") is False:
        raise InputError(f"{path}: use_directory_urls must stay true, as the addresses depend on it")
    if isinstance(settings.get("theme"), str):
        settings["theme"] = {"name": settings["theme"]}
    theme = settings.get("theme") or {}
    if not isinstance(theme, dict) or theme.get("name", "material") != "material" or "custom_dir" in theme:
        raise InputError(f"{path}: the theme must be material, without a custom_dir")
    return settings


def merged(ours: Settings, own: Settings) -> Settings:
    """Return ours with the publisher's values in their place.

    Its extensions, styles and features are added.
    """
    result = dict(ours)
    for key, value in own.items():
        old = ours.get(key)
        if value is None and old is not None:  # a key that is left empty
            continue
        if key in _BY_NAME and isinstance(old, list) and isinstance(value, list | dict):
            result[key] = _listed(merged(_by_name(old), _by_name(value)))
        elif key in _ADDED_TO and isinstance(old, list) and isinstance(value, list):
            result[key] = old + [one for one in value if one not in old]
        elif isinstance(old, dict) and isinstance(value, dict):
            result[key] = merged(old, value)
        else:
            result[key] = value
    return result


def markdown_extensions() -> tuple[list[str], Settings]:
    """Return the names of ours, and their settings."""
    by_name = _by_name(our_settings()["markdown_extensions"])
    return list(by_name), by_name


def as_yaml(settings: Settings) -> str:
    return str(yaml.dump(settings, Dumper=_Dumper, allow_unicode=True, sort_keys=False))


def _read(path: Path) -> Settings:
    try:
        settings = yaml.load(decoded(path.read_bytes(), str(path)), _Loader) or {}
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f"{path}, line {mark.line + 1}" if mark else path
        raise InputError(f"{place}: is not YAML: {getattr(error, 'problem', error)}") from error
    if not isinstance(settings, dict):
        raise InputError(f"{path}: must have keys with values, such as `theme:`")
    return settings


def _by_name(entries: list[Any] | Settings) -> Settings:
    found: Settings = {}
    for entry in [entries] if isinstance(entries, dict) else entries:
        named = entry if isinstance(entry, dict) else {str(entry): {}}
        found |= {name: settings or {} for name, settings in named.items()}
    return found


def _listed(by_name: Settings) -> list[Any]:
    return [{name: settings} if settings else name for name, settings in by_name.items()]
