;;; What check_editors.py has Emacs do.  -*- lexical-binding: t -*-

(require 'eglot)

(defun marked-texts ()
  (flymake-start)
  (mapcar (lambda (it)
            (buffer-substring-no-properties (flymake-diagnostic-beg it) (flymake-diagnostic-end it)))
          (flymake-diagnostics)))

(defun await-marks (wanted)
  ;; In batch mode Emacs is never idle, which is when Eglot would send the text.
  (eglot--signal-textDocument/didChange)
  (with-timeout (20 (error "Wanted %S but the marks are %S" wanted (marked-texts)))
    (while (not (equal (marked-texts) wanted))
      (accept-process-output nil 0.05))))

(find-file "a b.rkt")
(scheme-mode)
(run-hooks 'post-command-hook)
(await-marks '("vector-ref"))

(search-forward "(vector-r")
(let* ((hover (jsonrpc-request (eglot-current-server) :textDocument/hover
                               (eglot--TextDocumentPositionParams)))
       (text (plist-get (plist-get hover :contents) :value)))
  (cl-assert (string-search "(< i (vector-length v)) is missing" text)))

;; As if by the keyboard, so that the choice is asked for in the minibuffer.
(cl-letf ((last-nonmenu-event ?a)
          ((symbol-function 'completing-read) (lambda (_ choices &rest _) (caar choices))))
  (call-interactively #'eglot-code-actions))
(await-marks nil)
(cl-assert (string-search "(unless " (buffer-string)))

(goto-char (point-max))
(insert "(string-ref \"\" 0)\n")
(await-marks '("string-ref"))

(eglot-shutdown (eglot-current-server))
(princ "every step passed\n")
