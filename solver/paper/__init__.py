"""The simheuristic of Rabe, Tordecilla, Martins, Chicaiza-Vaca and Juan."""
