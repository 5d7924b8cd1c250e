# Runs R's SQUAREM on maps that another program evaluates, for compare_wanted.py.
# Each line read is a start. Each line written is a point to evaluate, which is answered by its image or by "stop"; or else "done".
library(SQUAREM)
input <- file("stdin", "r")
numbers <- function(line) as.numeric(strsplit(line, " ")[[1]])
say <- function(words) {
  cat(words, "\n")
  flush(stdout())
}

f <- function(x) {
  say(sprintf("%.17g", x))
  answer <- readLines(input, 1)
  # Not an error, which squarem would catch.
  if (answer == "stop") signalCondition(structure(class = c("finished", "condition"), list()))
  numbers(answer)
}

while (length(start <- readLines(input, 1)) > 0) {
  tryCatch(squarem(numbers(start), f, control = list(tol = 0, maxiter = 1e6)), finished = identity, error = identity)
  say("done")
}
