;;; doctest-lint-typing.el --- Help with typing an example  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; What `doctest-lint-mode' adds to completion, to ElDoc and to RET.

;;; Code:

(require 'doctest-lint-connection)

(defcustom doctest-lint-prompt-on-enter t
  "Whether RET at the end of an example inserts the next prompt."
  :type 'boolean
  :group 'doctest-lint)

(defun doctest-lint--here ()
  "Return the parameters of a request about point."
  (doctest-lint--sync)
  (list :textDocument (doctest-lint--identifier) :position (doctest-lint--position (point))))

(defun doctest-lint--among-flags-p ()
  "Return whether point may be in a list of flags, and so is worth a request."
  (and (doctest-lint--running-p)
       (save-excursion (re-search-backward "doctest:\\|:options:" (line-beginning-position) t))))

(defun doctest-lint--complete ()
  "Complete the flag at point, for `completion-at-point-functions'."
  (when (doctest-lint--among-flags-p)
    (let ((edits (mapcar (lambda (item) (plist-get item :textEdit))
                         (jsonrpc-request doctest-lint--connection :textDocument/completion (doctest-lint--here)
                                          :timeout doctest-lint--patience :cancel-on-input t))))
      (when edits
        (let ((region (doctest-lint--region (plist-get (car edits) :range))))
          (list (car region) (cdr region) (mapcar (lambda (edit) (plist-get edit :newText)) edits)))))))

(defun doctest-lint--explain (callback &rest _)
  "Hand the meaning of the flag at point to ElDoc's CALLBACK."
  (when (doctest-lint--among-flags-p)
    (jsonrpc-async-request
     doctest-lint--connection :textDocument/hover (doctest-lint--here)
     :success-fn (lambda (hover) (funcall callback (plist-get (plist-get hover :contents) :value))))
    t))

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
