"""What all tasks share: inputs, options, results, and the declaration that ties them together."""
