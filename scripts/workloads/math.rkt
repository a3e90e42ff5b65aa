#lang racket/base
;; Exercises math-lib's arrays and flonum vectors, and prints what it computes.
(require math/array math/flonum)

(define grid (build-array #(3 4 5) (λ (js) (apply + (map * '(20 5 1) (vector->list js))))))
(for-each (λ (result) (writeln (array->list* result)))
          (list (array-axis-sum grid 1)
                (array-axis-swap grid 0 2)
                (array-axis-permute grid '(2 0 1))
                (array-axis-insert grid 3)
                (array-axis-ref grid 1 2)
                (array-reshape grid #(6 10))
                (array-append* (list grid grid) 1)
                (array+ grid (array #[1 2 3 4 5]))
                (array-slice-ref grid (list (:: 0 3 2) 1 (::)))
                (diagonal-array 3 2 1 0)
                (array-fft (array-reshape (array-slice-ref grid (list 0 (::) (:: 4))) #(4 4)))))
(writeln (for/list ([js (in-array-indexes #(2 0 3))]) js))
(writeln (flvector-sums (flvector+ (flvector 1.0 2.0 3.0) (flvector 0.5 0.25 0.125))))
