"""The operator's settings, from RECULL_* variables."""

import re
from pathlib import Path
from typing import Annotated, Literal
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import SecretStr, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict
from tzlocal import get_localzone_name

_MODES: tuple[Literal["bicycle", "foot"], ...] = ("bicycle", "foot")


class ConfigError(Exception):
    """A variable is wrong. The message names it."""


class Config(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="RECULL_", env_ignore_empty=True, str_strip_whitespace=True
    )

    token: SecretStr = SecretStr("")
    db: Path = Path("recull.db")
    timezone: str = ""
    coordinators: Annotated[list[int], NoDecode] = []
    api_url: str = "https://api.telegram.org"
    map: Path | None = None
    osrm_url: str | None = None
    osrm_bicycle_url: str | None = None
    osrm_foot_url: str | None = None

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str) -> str:
        try:
            return name and ZoneInfo(name).key
        except (ZoneInfoNotFoundError, ValueError, OSError):
            raise ValueError(
                f"{name!r} is not a time zone. Use a name like Europe/Madrid"
            ) from None

    @field_validator("coordinators", mode="before")
    @classmethod
    def _ids(cls, value: object) -> object:
        if not isinstance(value, str):
            return value
        ids = value.replace(",", " ").split()
        for word in ids:
            if not re.fullmatch(r"[1-9][0-9]{0,17}", word):
                raise ValueError(f"{word!r} is not a Telegram user id. Use numbers, like 12,34")
        return ids

    @field_validator("api_url", "osrm_url", "osrm_bicycle_url", "osrm_foot_url")
    @classmethod
    def _http(cls, url: str | None) -> str | None:
        if url is not None and not re.match(r"https?://[^/\s]+\S*$", url):
            raise ValueError("must be an address that starts with http:// or https://")
        return url and url.rstrip("/")

    @field_validator("db", "map")
    @classmethod
    def _home(cls, path: Path | None) -> Path | None:
        return path and path.expanduser()

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone or get_localzone_name() or "UTC")

    @property
    def mode_urls(self) -> dict[Literal["car", "bicycle", "foot"], str]:
        urls = self.osrm_bicycle_url, self.osrm_foot_url
        return {mode: url for mode, url in zip(_MODES, urls, strict=True) if url}

    def checked_token(self) -> str:
        token = self.token.get_secret_value().strip()
        if not token:
            raise ConfigError("RECULL_TOKEN is not set. Send /newbot to @BotFather to get one.")
        if not re.fullmatch(r"\d+:[\w-]+", token, re.ASCII):
            raise ConfigError("RECULL_TOKEN should look like 123456:ABC-def. Copy it again whole.")
        return token


def from_environment() -> Config:
    try:
        return Config()
    except ValidationError as error:
        faults = (
            f"RECULL_{str(fault['loc'][0]).upper()}: {fault['msg'].removeprefix('Value error, ')}."
            for fault in error.errors()
        )
        raise ConfigError("\n".join(faults)) from None
