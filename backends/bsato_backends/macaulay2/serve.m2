-- Evaluates requests from standard input, each closed by the line "--end". An error ends the process.
bsRequest = "";
while not atEndOfFile stdio do (
    bsRequest = bsRequest | read stdio;
    if substring(-6, bsRequest) == "--end\n" then (value bsRequest; bsRequest = ""));
