from trifree.engine.blossom import Engine as Engine
