#lang racket/signature
sort!
