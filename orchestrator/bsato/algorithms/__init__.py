"""The mathematics: functions on values, which reach an engine only through its protocol."""
