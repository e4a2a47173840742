"""The lower layer: algebras as values, and the engines that compute Gröbner bases in them."""
