(define included (vector-ref (vector) lib:size))
