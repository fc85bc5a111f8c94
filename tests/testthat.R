library(testthat)
library(srgm)

test_check("srgm")
