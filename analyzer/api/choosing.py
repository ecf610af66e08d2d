"""Picks what the user named, or says what there is to choose from."""

from __future__ import annotations

from collections.abc import Iterable

from analyzer.model.data import Model, Project
from analyzer.model.errors import InputError, quoted, suggestion


def require_known(what: str, name: str, known: Iterable[str]) -> None:
    choices = list(known)
    if name not in choices:
        raise InputError(f"There is no {what} {quoted(name)}{suggestion(name, choices)}")


def as_project(subject: Model | Project) -> Project:
    if isinstance(subject, Model):
        return Project({}, {subject.id: subject})
    if isinstance(subject, Project):
        return subject
    raise TypeError(
        f"expected a Model or a Project, found {type(subject).__name__}; "
        "read a file with analyzer.load"
    )


def only_model(subject: Model | Project) -> Model:
    models = as_project(subject).models
    if len(models) != 1:
        raise InputError(f"Choose one model with project.models[ID]: {', '.join(models)}.")
    return next(iter(models.values()))


def chosen_scenario(model: Model, name: str | None) -> str:
    """The name, checked; it may be left out where the model has one scenario."""
    if name is not None:
        require_known(f"scenario of model '{model.id}' named", name, model.scenarios)
        return name
    if len(model.scenarios) == 1:
        return next(iter(model.scenarios))
    if not model.scenarios:
        raise InputError(
            f"Model '{model.id}' has no scenario. Add one with 'values', 'initial' and 'until'."
        )
    raise InputError(f"Choose a scenario of model '{model.id}': {', '.join(model.scenarios)}.")
