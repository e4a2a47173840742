"""The entry point of `bsato` and `python -m bsato`."""

import gc


def main() -> None:
    gc.set_threshold(100_000)  # imports make many objects and no garbage
    from bsato.cli.main import run

    run()


if __name__ == "__main__":
    main()
