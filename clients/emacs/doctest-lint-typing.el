;;; doctest-lint-typing.el --- Help with typing an example  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; What `doctest-lint-mode' adds to completion, to ElDoc, to Xref and to RET.

;;; Code:

(require 'xref)
(require 'doctest-lint-connection)

(defcustom doctest-lint-prompt-on-enter t
  "Whether RET at the end of an example inserts the next prompt."
  :type 'boolean
  :group 'doctest-lint)

(defun doctest-lint--here ()
  "Return the parameters of a request about point."
  (doctest-lint--sync)
  (list :textDocument (doctest-lint--identifier) :position (doctest-lint--position (point))))

;; The server answers only inside examples.  Each of these waits for its answer, and
;; returns nil if there is none, so that the buffer's main server gets its turn.

(defun doctest-lint--ask (method &optional eager)
  "Return the answer to METHOD about point, unless that is in the host's code.
With EAGER, a key gives up the wait."
  (when (and (doctest-lint--running-p)
             (or (not (derived-mode-p 'prog-mode)) (nth 8 (syntax-ppss))))
    (ignore-error jsonrpc-error
      (jsonrpc-request doctest-lint--connection method (doctest-lint--here)
                       :timeout doctest-lint--patience :cancel-on-input eager))))

(defun doctest-lint--complete ()
  "Complete the name or flag at point, for `completion-at-point-functions'."
  (when-let* ((items (append (doctest-lint--ask :textDocument/completion t) nil))
              (region (doctest-lint--region (plist-get (plist-get (car items) :textEdit) :range)))
              (details (mapcar (lambda (item) (cons (plist-get (plist-get item :textEdit) :newText) (plist-get item :detail)))
                               items)))
    (list (car region) (cdr region)
          (lambda (text predicate action)
            (if (eq action 'metadata)
                '(metadata (display-sort-function . identity) (cycle-sort-function . identity))
              (complete-with-action action (mapcar #'car details) text predicate)))
          :annotation-function (lambda (name) (when-let* ((detail (cdr (assoc name details)))) (concat " " detail))))))

(defun doctest-lint--explain (&rest _)
  "Return the meaning of the name or flag at point, for ElDoc."
  (plist-get (plist-get (doctest-lint--ask :textDocument/hover t) :contents) :value))

(defun doctest-lint--xref-backend ()
  "Return our backend if the name at point has a definition, for Xref."
  (and (doctest-lint--ask :textDocument/definition) 'doctest-lint))

(cl-defmethod xref-backend-identifier-at-point ((_backend (eql doctest-lint)))
  "Return the name at point."
  (or (thing-at-point 'symbol t) ""))

(cl-defmethod xref-backend-identifier-completion-table ((_backend (eql doctest-lint)))
  "Offer no names: only the one at point can be looked up."
  nil)

(cl-defmethod xref-backend-definitions ((_backend (eql doctest-lint)) name)
  "List the definitions of NAME, which is at point."
  (mapcar (lambda (location)
            (let ((uri (plist-get location :uri))
                  (start (plist-get (plist-get location :range) :start)))
              (xref-make name
                         (if (equal uri doctest-lint--uri)
                             (xref-make-buffer-location (current-buffer) (doctest-lint--point start))
                           (xref-make-file-location (doctest-lint--path uri)
                                                    (1+ (plist-get start :line)) (plist-get start :character))))))
          (doctest-lint--ask :textDocument/definition)))

(defun doctest-lint--insert-prompt ()
  "Insert the next prompt if a line end was just typed, and nothing since."
  (when (and doctest-lint-prompt-on-enter (eq last-command-event ?\n) (doctest-lint--running-p))
    (let ((buffer (current-buffer))
          (tick (buffer-chars-modified-tick))
          (place (point)))
      (jsonrpc-async-request
       doctest-lint--connection :textDocument/onTypeFormatting
       `(,@(doctest-lint--here) :ch "\n" :options (:tabSize ,tab-width :insertSpaces t))
       :success-fn
       (lambda (edits)
         (when (and (> (length edits) 0) (buffer-live-p buffer))
           (with-current-buffer buffer
             (when (and (eql tick (buffer-chars-modified-tick)) (eql place (point)))
               (let ((region (doctest-lint--region (plist-get (aref edits 0) :range))))
                 (goto-char (car region))
                 (delete-region (car region) (cdr region))
                 (insert (plist-get (aref edits 0) :newText)))))))))))

(provide 'doctest-lint-typing)
;;; doctest-lint-typing.el ends here
