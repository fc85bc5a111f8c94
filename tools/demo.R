# Runs the main job on the bundled bug counts of Apache Tomcat: see ?tomcat.
#
#   Rscript tools/demo.R REPORT
library(srgm)

report <- commandArgs(trailingOnly = TRUE)[[1]]
assess(tomcat, report, name = "Apache Tomcat 6, 7 and 8")
