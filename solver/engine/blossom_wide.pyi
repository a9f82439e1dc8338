from .blossom import Engine as Engine
